import { messageOf, systemCode, UserError } from '../../errors.ts';
import { objectOf } from '../../protocol/messages.ts';
import { plainText } from '../foreign-form.ts';

const ANSWER_MS = 15_000;
const ANSWER_BYTES = 8 * 1024 * 1024;
const MOST_REDIRECTS = 5;

/** Asks the registry. Each way of failing has a message of its own. */
export async function askRegistry(url: URL): Promise<unknown> {
  const failed = (code: string, what: string, nextStep: string): UserError =>
    new UserError(code, `The registry at ${url.host} ${what}.`, nextStep);
  const chunks: Uint8Array[] = [];
  let response: Response;
  let bytes = 0;
  try {
    response = await fetch(url, { headers: { accept: 'application/json' }, signal: AbortSignal.timeout(ANSWER_MS) });
    for await (const chunk of response.body ?? []) {
      bytes += chunk.length;
      if (bytes > ANSWER_BYTES) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw failed('REGISTRY_UNREACHABLE', `cannot be reached (${causeOf(error)})`, 'Check your connection.');
  }
  const { status, ok, headers } = response;
  const answer = parsed(new TextDecoder().decode(Buffer.concat(chunks)));
  if (status === 429) {
    const seconds = Number(headers.get('retry-after'));
    const when = seconds > 0 ? `${seconds} seconds` : 'a minute';
    throw failed('REGISTRY_BUSY', 'has had too many requests', `Try again in ${when}.`);
  }
  if (status >= 500) throw failed('REGISTRY_DOWN', `is not working (HTTP ${status})`, 'Try again later.');
  if (status === 404) throw failed('REGISTRY_NOT_FOUND', 'has no such entry', 'Check the name, or search for it.');
  if (bytes > ANSWER_BYTES) throw failed('REGISTRY_GARBLED', 'sent more than 8 MiB', 'Try a narrower search.');
  if (answer === undefined) {
    throw failed(
      'REGISTRY_GARBLED',
      `sent no JSON (HTTP ${status})`,
      'Check whether a proxy or a login page is in the way.',
    );
  }
  if (ok) return answer;
  const { detail, title } = objectOf(answer);
  const why = [detail, title].find((text) => typeof text === 'string') ?? `HTTP ${status}`;
  throw failed('REGISTRY_REFUSED', `refused the request: ${plainText(why).replace(/\.$/, '')}`, 'Try other words.');
}

/** A bundle that a registry entry names. Plain HTTP is only for the registry's own origin, at every redirect too. */
export async function* download(address: string, registry: URL, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const failed = (why: string, nextStep = 'Tell its publisher.'): UserError =>
    new UserError('DOWNLOAD_FAILED', `The bundle cannot be downloaded: ${why}.`, nextStep);
  let url = URL.parse(address);
  try {
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      if (!url || (url.protocol !== 'https:' && url.origin !== registry.origin))
        throw failed('its address is not https');
      const response = await fetch(url, { redirect: 'manual', signal });
      if (response.ok) return yield* response.body ?? [];
      await response.body?.cancel();
      const next = response.headers.get('location');
      if (!next)
        throw failed(`${url.host} answered HTTP ${response.status}`, 'Try again later, or tell its publisher.');
      url = URL.parse(next, url.href);
    }
  } catch (error) {
    throw error instanceof UserError ? error : failed(causeOf(error), 'Check your connection.');
  }
  throw failed('it redirects without end');
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function causeOf(error: unknown): string {
  if (error instanceof Error && error.name === 'TimeoutError') return `no answer in ${ANSWER_MS / 1000} seconds`;
  const cause = (error instanceof Error && error.cause) || error;
  return systemCode(cause) ?? messageOf(cause);
}
