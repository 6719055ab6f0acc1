import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import type { HttpClient } from '../kit/http/client.ts';
import { isHtml, type Reply, textOf } from '../kit/http/reply.ts';
import type { HttpRequest } from '../kit/http/request.ts';
import type { CallContext } from '../kit/results.ts';
import type { Endpoint } from './document/endpoint.ts';

/** Those that lead to the next page, or to what was made. The document may name more. */
const USEFUL_HEADERS = /^(?:link|location|etag|last-modified|content-range|x-(?:total|next|page|pagination)[\w-]*)$/;
const SHOWN_IMAGES = /^image\/(?:png|jpeg|gif|webp)$/;

/** The same for all operations: a client refuses a result that departs from its schema, and services' replies do. */
export const Result = z.object({
  status: z.int(),
  content_type: z.string().optional(),
  headers: z.record(z.string(), z.string()).optional(),
  body: z.unknown().describe('Parsed JSON, or text. A whole number too large for JavaScript is a string.'),
  note: z.string().optional().describe('Why the body is null.'),
});

interface Exchange {
  endpoint: Endpoint;
  client: HttpClient;
  request: HttpRequest;
  attach: CallContext['attach'];
}

/** For a reply with a 2xx status. */
export function readReply(reply: Reply, exchange: Exchange): z.output<typeof Result> {
  const { replyHeaders, method } = exchange.endpoint;
  const isShown = (name: string): boolean =>
    name !== 'set-cookie' &&
    (USEFUL_HEADERS.test(name) || replyHeaders.includes(name) || method === 'HEAD' || method === 'OPTIONS');
  const headers = Object.entries(reply.headers).flatMap(([name, value]) =>
    isShown(name) ? [[name, String(value)]] : [],
  );
  const type = reply.headers['content-type']?.split(';')[0]?.trim().toLowerCase();
  return {
    status: reply.status,
    content_type: type,
    headers: headers.length > 0 ? Object.fromEntries(headers) : undefined,
    ...bodyOf(reply, type ?? '', exchange),
  };
}

function bodyOf(
  reply: Reply,
  type: string,
  { endpoint, client, request, attach }: Exchange,
): { body: unknown; note?: string } {
  const { status, bytes } = reply;
  const promises = (pattern: RegExp): boolean => endpoint.replyTypes.some((each) => pattern.test(each));
  const parsed = (): { body: unknown } => ({ body: client.parse(z.unknown(), reply, request) });
  if (bytes.length === 0) {
    const wasDue = endpoint.method === 'GET' && status === 200 && promises(/json/);
    return wasDue
      ? parsed()
      : { body: null, note: `The request succeeded, and the reply has no content (HTTP ${status}).` };
  }
  // Often a sign-in page, which comes with a status of 200.
  if (isHtml(reply) && !promises(/html|^(?:text|\*)\/\*/)) throw client.failures(request).ofPage(reply);
  if (/[/+]json$/.test(type)) return parsed();
  if (isText(reply, type)) {
    const isMislabelled = promises(/json/) && /^\s*[{[]/.test(textOf(reply)) && !/json/.test(type);
    return isMislabelled ? parsed() : { body: textOf(reply) };
  }
  const [data, mimeType] = [bytes.toString('base64'), type || 'application/octet-stream'];
  if (SHOWN_IMAGES.test(type)) attach({ type: 'image', mimeType, data });
  else attach({ type: 'resource', resource: { uri: `openapi://reply/${endpoint.name}`, mimeType, blob: data } });
  return { body: null, note: `The reply is ${bytes.length} bytes of binary data, and is attached.` };
}

function isText({ bytes }: Reply, type: string): boolean {
  return type.startsWith('text/') || (isUtf8(bytes) && !bytes.includes(0));
}
