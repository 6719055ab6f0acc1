import type { IncomingHttpHeaders } from 'node:http';

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  bytes: Buffer;
  truncated: boolean;
}

/** Decoded as its charset says, without a byte-order mark. */
export function textOf({ headers, bytes }: Reply): string {
  const charset = /charset="?([\w-]+)/i.exec(headers['content-type'] ?? '')?.[1];
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

/** Goes by the text too, since proxies mislabel their pages and some services label JSON as HTML. */
export function isHtml(reply: Reply): boolean {
  const start = textOf({ ...reply, bytes: reply.bytes.subarray(0, 500) }).trimStart();
  const isLabelled = /\bx?html\b/i.test(reply.headers['content-type'] ?? '');
  return /^<(?:!doctype html|html|head|body)\b/i.test(start) || (isLabelled && start.startsWith('<'));
}

/** A whole number too large for JavaScript comes out as a string, so that an id keeps its digits. */
export function parseJson(text: string): unknown {
  if (!/\d{16}/.test(text)) return JSON.parse(text);
  return JSON.parse(text, (_key, value: unknown, { source = '' }: { source?: string } = {}) =>
    /^-?\d+$/.test(source) && !Number.isSafeInteger(value) ? source : value,
  );
}

/** What an error reply says for itself: a page's title, the usual fields of JSON or XML, or else its text. */
export function detailOf(reply: Reply): string {
  const text = textOf({ ...reply, bytes: reply.bytes.subarray(0, 65_536) });
  if (isHtml(reply)) return /<title[^<>]*>([^<]*)/i.exec(text)?.[1] ?? '';
  if (text.trimStart().startsWith('<')) return text.replace(/<[^<>]*>/g, ' ');
  try {
    return messageIn(parseJson(text)) ?? text;
  } catch {
    return text;
  }
}

function messageIn(body: unknown): string | undefined {
  if (typeof body === 'string') return body;
  if (typeof body !== 'object' || body === null) return undefined;
  if (Array.isArray(body)) return body.flatMap((each) => messageIn(each) ?? []).join('; ') || undefined;
  // A list of errors names the fields at fault, which the message alone would lose.
  if ('errors' in body) return undefined;
  const fields = body as Record<string, unknown>;
  return ['detail', 'message', 'error_description', 'error', 'messages', 'text']
    .map((key) => messageIn(fields[key]))
    .find(Boolean);
}
