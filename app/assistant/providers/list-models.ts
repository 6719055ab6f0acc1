import { UserError } from '../../errors.ts';
import { type JsonObject, objectOf } from '../../protocol/messages.ts';
import { ignore } from '../../waiting.ts';
import { explain, type Mishap, rootCause } from './failures.ts';
import type { Endpoint } from './kinds.ts';

const PATIENCE_MS = 10_000;

/** The names of a provider's models. Asking also proves its address and key, at no cost in tokens. */
export async function listModels(endpoint: Endpoint): Promise<string[]> {
  const fail = (mishap: Mishap): never => {
    const { code, reason, nextStep } = explain(endpoint, mishap);
    throw new UserError(code, reason, nextStep);
  };
  const { query, headers } = requestFor(endpoint);
  const response = await fetch(`${endpoint.url}/models${query}`, {
    headers,
    redirect: 'manual',
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch((error) => fail({ kind: 'unreachable', detail: rootCause(error) }));
  const body = objectOf(await response.json().catch(ignore));
  if (!response.ok) {
    const said = objectOf(body.error).message ?? body.error;
    const retryAfter = response.headers.get('retry-after') ?? undefined;
    fail({ kind: 'refused', status: response.status, retryAfter, detail: typeof said === 'string' ? said : undefined });
  }
  // An Ollama that has no model yet gives null.
  const list = body.data === null ? [] : (body.data ?? body.models);
  if (!Array.isArray(list)) return fail({ kind: 'unreadable' });
  return list
    .map(objectOf)
    .filter(canChat)
    .flatMap(({ id, name }) => (typeof (id ?? name) === 'string' ? String(id ?? name).replace(/^models\//, '') : []))
    .sort();
}

function requestFor({ kind, key }: Endpoint): { query: string; headers: Record<string, string> } {
  if (kind === 'anthropic')
    return { query: '?limit=1000', headers: { 'x-api-key': key ?? '', 'anthropic-version': '2023-06-01' } };
  if (kind === 'gemini') return { query: '?pageSize=1000', headers: { 'x-goog-api-key': key ?? '' } };
  return { query: '', headers: key ? { authorization: `Bearer ${key}` } : {} };
}

/** Only Gemini says what a model can do. */
function canChat({ supportedGenerationMethods: methods }: JsonObject): boolean {
  return !Array.isArray(methods) || methods.includes('generateContent');
}
