import { UserError } from '../../errors.ts';
import { type Kind, PROVIDER_KINDS } from './kinds.ts';

/** The base URL in one spelling. People paste a bare host, or the whole address of one request. */
export function baseUrl(kind: Kind, given: string | null | undefined): string {
  const usual = PROVIDER_KINDS[kind].url;
  const url = URL.parse(given?.trim() || usual || '');
  if (!url || !/^https?:$/.test(url.protocol)) {
    const reason = given?.trim() ? 'That is not an HTTP address.' : 'This kind of provider needs a base URL.';
    throw new UserError('BAD_URL', reason, `Give one such as ${usual ?? 'http://127.0.0.1:1234/v1'}.`);
  }
  if (url.username || url.password || url.search) {
    const reason = 'The address has a login or a query, which would be saved as plain text.';
    throw new UserError('BAD_URL', reason, 'Give the key by itself.');
  }
  const path = url.pathname.replace(/\/+$/, '').replace(/\/(chat\/completions|responses|messages|models)$/, '');
  return url.origin + (path || (usual ? new URL(usual).pathname : '/v1'));
}

export function isRemote(url: string): boolean {
  return !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

/** What goes where when this provider is used. */
export function disclosure(url: string): string {
  const { host, protocol } = new URL(url);
  if (!isRemote(url)) return `Goes only to ${host}, on this computer.`;
  const what = "your messages, attachments and system prompt, and tools' definitions, arguments and results";
  return `Sent to ${host}${protocol === 'http:' ? ', unencrypted' : ''}: ${what}.`;
}
