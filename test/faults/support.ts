import { textOf } from '../support/clients.ts';

export const MIB = 1024 * 1024;

/** A call through the API, as its text or its error. It costs no process, as a bridge or a command would. */
export async function call({ api }, name: string, given = {}): Promise<string> {
  const request = { client: 'cli', method: 'tools/call', params: { name, arguments: given } };
  const { result, error } = (await Array.fromAsync(await api.inspector.request.mutate(request))).at(-1);
  return error?.message ?? textOf(result);
}

export async function problemsOf({ api }): Promise<string[]> {
  return (await api.hub.state.query()).problems;
}

/** A refusal that first builds what it refuses runs out of memory under it. */
export const HEAP_CAP = { NODE_OPTIONS: '--max-old-space-size=200' };
