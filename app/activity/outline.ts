import { isObject, objectOf } from '../protocol/messages.ts';

/** A raw message with only what says which one it is: no arguments, result, error text or progress text. */
export function outline(json: string): string {
  try {
    const parsed: unknown = JSON.parse(json);
    return JSON.stringify(Array.isArray(parsed) ? parsed.map(outlineOne) : outlineOne(parsed));
  } catch {
    return '{}';
  }
}

function outlineOne(message: unknown): unknown {
  const { jsonrpc, id, method, params, result, error } = objectOf(message);
  const plain = (value: unknown): unknown => (typeof value === 'object' ? null : value);
  return {
    jsonrpc: plain(jsonrpc),
    id: plain(id),
    method: plain(method),
    params:
      params === undefined ? undefined : { name: method === 'tools/call' ? plain(objectOf(params).name) : undefined },
    result: result === undefined ? undefined : {},
    error: isObject(error) ? { code: Number(error.code) } : undefined,
  };
}
