import type { Notice } from '../conversation.ts';
import type { Endpoint } from './kinds.ts';

export type Failure = Omit<Notice, 'type'>;

/** What is known of a request to a provider that went wrong. */
export interface Mishap {
  kind: 'refused' | 'unreachable' | 'cut' | 'unreadable';
  status?: number;
  retryAfter?: string;
  /** The provider's or the system's own words. */
  detail?: string;
}

/** A refusal that only its words tell from other bad requests. */
const BAD_KEY = /api[ _-]?key (is )?(not valid|invalid|expired)/i;
const TOO_LONG = /context[ _](length|window|size)|too long|too large|token count/i;
const NO_TOOLS = /not support (tool|function)/i;

export function explain({ name, url }: Endpoint, { kind, status = 0, retryAfter, detail }: Mishap): Failure {
  const said = detail ? ` (${detail.replace(/\s+/g, ' ').trim().replace(/\.$/, '')})` : '';
  const failure = (code: string, what: string, nextStep: string): Failure => ({
    code,
    reason: `The provider "${name}" ${what}${said}.`,
    nextStep,
  });
  if (kind === 'unreachable')
    return failure('PROVIDER_UNREACHABLE', `cannot be reached at ${url}`, 'Check its address, and that it is running.');
  if (kind === 'cut')
    return failure('REPLY_CUT', 'broke off before the reply was complete', 'No call in that reply was run. Try again.');
  if (kind === 'unreadable')
    return failure('PROVIDER_UNREADABLE', 'did not answer as its kind does', 'Check its kind and its base URL.');
  if (status === 401 || BAD_KEY.test(detail ?? ''))
    return failure('KEY_REJECTED', 'did not accept the key', 'Enter a valid key for it, then try again.');
  if (status === 403) return failure('PROVIDER_FORBIDS', 'refused access', 'Check what its key is allowed to use.');
  if (status === 429)
    return failure('RATE_LIMITED', 'is limiting requests, or its quota is used up', `Try again ${when(retryAfter)}.`);
  if (status === 404)
    return failure('NOT_FOUND', 'has no such model or address', "Check the model's name and the base URL.");
  if (status >= 300 && status < 400)
    return failure('REDIRECTED', 'redirects elsewhere, where its key is not sent', 'Give its new base URL.');
  if (status === 413 || TOO_LONG.test(detail ?? ''))
    return failure('TOO_LONG', 'found the request too long', 'Lower the context size, or choose fewer servers.');
  if (NO_TOOLS.test(detail ?? ''))
    return failure('NO_TOOL_SUPPORT', 'cannot use tools with this model', 'Choose another model, or no servers.');
  if (status >= 400 && status < 500)
    return failure('REQUEST_REFUSED', `refused the request with ${status}`, 'Check the model and its parameters.');
  return failure('PROVIDER_FAILED', `failed${status ? ` with ${status}` : ''}`, `Try again ${when(retryAfter)}.`);
}

function when(retryAfter = ''): string {
  const seconds = Math.ceil(Number(retryAfter) || (Date.parse(retryAfter) - Date.now()) / 1000);
  return seconds > 0 ? `in ${seconds} second${seconds === 1 ? '' : 's'}` : 'in a moment';
}

/** `fetch` says only that it failed. The reason is further down. */
export function rootCause(error: unknown): string {
  const { cause, code, message } = error as { cause?: unknown; code?: string; message?: string };
  return cause instanceof Error ? rootCause(cause) : message || code || String(error);
}
