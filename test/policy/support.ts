import { afterEach } from 'vitest';
import type { TestHub } from '../support/hub.ts';
import { addUnruly, sharedHub } from '../support/unruly.ts';

const object = (properties, required?) => ({ type: 'object', properties, required });

export const TOOLS = [
  {
    name: 'set',
    description: 'Set the speed of the fan.',
    inputSchema: object({ speed: { type: 'integer' }, room: { type: 'string' } }, ['speed', 'room']),
  },
  {
    name: 'get',
    description: 'Read the speed.',
    inputSchema: object({}),
    outputSchema: object({ owner: {} }, ['owner']),
    annotations: { readOnlyHint: true },
  },
];

/** One hub for a file, whose rules are undone after each test. */
export function hubWithRules(): () => TestHub {
  const hub = sharedHub();
  afterEach(async () => {
    const { api } = hub();
    for (const { id } of (await api.rules.list.query()).rules) await api.rules.remove.mutate({ id });
    for (const { name } of await api.rules.clients.query())
      await api.rules.setClient.mutate({ name, role: null, searchMode: false });
    await api.rules.set.mutate({ default: 'allow', approvalSeconds: 300 });
  });
  return hub;
}

/** A server `fan` that counts its runs. */
export async function addFan(hub: TestHub, flags = {}, options = {}) {
  const server = await addUnruly(hub, 'fan', { tools: TOOLS, ...flags }, options);
  return { ...server, runs: () => server.events('tools/call').length };
}
