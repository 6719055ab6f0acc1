import type { IncomingMessage, ServerResponse } from 'node:http';
import { asText } from '../../../servers/kit/as-text.ts';
import { ErrorCode, isResponse, type Message, objectOf, type Request } from '../../protocol/messages.ts';
import { decodeHeader, mirroredHeaders } from '../../protocol/mirrored-headers.ts';
import { META } from '../../protocol/revisions.ts';
import { ignore } from '../../waiting.ts';
import { readEnvelope } from '../eras.ts';
import type { Gateway } from '../gateway.ts';
import type { Visit } from './http-sessions.ts';
import { HttpRefusal, refuse, replyTo } from './responses.ts';

const STATUS_BY_CODE: Record<number, number | undefined> = {
  [ErrorCode.methodNotFound]: 404,
  [ErrorCode.headerMismatch]: 400,
  [ErrorCode.missingCapability]: 400,
  [ErrorCode.unsupportedVersion]: 400,
};

/** Serves one request of the stateless era. Closing its response cancels it. */
export async function serveStateless(
  gateway: Gateway,
  message: Request,
  visit: Visit,
  { headers }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { token, only } = visit;
  try {
    const claimed = objectOf(message.params?._meta)[META.version];
    if (typeof claimed === 'string') checkHeaders({ 'mcp-protocol-version': claimed }, headers);
    readEnvelope(message.params ?? {});
    const tool =
      message.method === 'tools/call' ? gateway.inventory.view(only).findTool(asText(message.params?.name)) : undefined;
    checkHeaders(mirroredHeaders(message, tool?.definition.inputSchema), headers);
  } catch (error) {
    refuse(response, 400, error, message.id);
    return;
  }
  // With no connection to go by, a per-client server has one instance for each token.
  const session = gateway.open({ id: `token ${token.id}`, client: token.client, token, only, send: ignore });
  response.on('close', () => gateway.close(session, { keepServers: true }));
  const record = (text: string): void => gateway.traffic.record('client', token.client, 'out', text);
  await session.receive(message, replyTo(response, { expects: 1, record, statusOf }));
  response.end();
}

function statusOf(message: Message): number {
  return (isResponse(message) && message.error && STATUS_BY_CODE[message.error.code]) || 200;
}

function checkHeaders(expected: Record<string, string>, headers: IncomingMessage['headers']): void {
  for (const [name, value] of Object.entries(expected)) {
    const given = headers[name];
    const decoded = typeof given === 'string' ? decodeHeader(given) : undefined;
    if (decoded === value || (/^-?\d+$/.test(value) && decoded?.replace(/\.0+$/, '') === value)) continue;
    const problem = given === undefined ? 'is missing' : 'does not match the body';
    throw new HttpRefusal(400, `Header mismatch: ${name} ${problem}.`, ErrorCode.headerMismatch);
  }
}
