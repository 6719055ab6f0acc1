import type { IncomingMessage, ServerResponse } from 'node:http';
import { decodeText } from '../../../servers/kit/files/decode-text.ts';
import { UserError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { log } from '../../log.ts';
import { TooSoon } from '../../policy/refusal.ts';
import { firstText, type Tool } from '../../protocol/definitions.ts';
import { measureJson } from '../../protocol/measure-json.ts';
import { isObject, type JsonObject } from '../../protocol/messages.ts';
import { readBytes } from '../../protocol/read-body.ts';
import type { TokenSettings } from '../../settings/schema.ts';
import { type Caller, hubCaller } from '../../upstream/caller.ts';
import type { Gateway } from '../gateway.ts';
import { openApiDocument } from './openapi-document.ts';
import { sendJson } from './responses.ts';
import { restFailure, TOOL_FAILED } from './rest-failures.ts';

/** `GET /tools`, `GET` and `POST /tools/<name>`, and `GET /openapi.json`. Hanging up cancels a call. */
export async function serveRest(
  gateway: Gateway,
  token: TokenSettings,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { pathname, search } = new URL(request.url ?? '', 'http://localhost');
  const name = /^\/tools\/(.+?)\/?$/.exec(pathname)?.[1];
  const hangUp = new AbortController();
  response.on('close', () => response.writableEnded || hangUp.abort(new Error('The client hung up.')));
  // With no connection to go by, a per-client server has one instance for each token. Nobody can answer a question.
  const caller: Caller = {
    ...hubCaller(hangUp.signal),
    id: `token ${token.id}`,
    client: token.client,
    capabilities: {},
  };

  if (name !== undefined && request.method === 'POST') {
    // Ignoring them would run the tool with its defaults, on whatever device those pick.
    if (search) throw badRequest('Arguments in the address are not read.');
    const result = await gateway.callOrThrow({ name, arguments: await readArguments(request) }, caller, { token });
    if (!result.isError) return send(response, 200, result);
    return send(response, TOOL_FAILED.status, {
      ...result,
      error: { code: TOOL_FAILED.code, message: firstText(result) },
    });
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.setHeader('allow', name === undefined ? 'GET' : 'GET, POST');
    const reason = `${pathname} does not take ${request.method}.`;
    throw new UserError('BAD_METHOD', reason, 'GET /tools lists the tools, and POST /tools/NAME calls one.');
  }
  const tools = (await gateway.router.request('tools/list', {}, caller, { token })).tools as Tool[];
  if (pathname === '/openapi.json')
    return send(response, 200, openApiDocument(tools, `http://${request.headers.host}`));
  const found = name === undefined ? { tools } : tools.find((tool) => tool.name === name);
  if (!found) throw new UserError('UNKNOWN_TOOL', 'This token has no tool of that name.', 'See GET /tools.');
  send(response, 200, found);
}

/** Every failure is an MCP result too, so that a script reads one shape. */
export function refuseRest(response: ServerResponse, error: unknown): void {
  if (response.headersSent || response.destroyed) return void response.destroy();
  const { status, code, message } = restFailure(error);
  if (status === 500) log.fault(error);
  if (error instanceof TooSoon) response.setHeader('retry-after', error.waitSeconds);
  const content = [{ type: 'text', text: `${code}: ${message}` }];
  send(response, status, { content, isError: true, error: { code, message } });
}

/** The content type is not looked at, since `curl -d` and Shortcuts label JSON as they please. */
async function readArguments(request: IncomingMessage): Promise<JsonObject> {
  const text = decodeText(await readBytes(request), 'The body').trim();
  if (measureJson(text).depth > LIMITS.messageDepth)
    throw badRequest(`The body is nested deeper than the limit of ${LIMITS.messageDepth} levels.`);
  let value: unknown;
  try {
    value = JSON.parse(text || '{}');
  } catch {
    throw badRequest('The body is not valid JSON.');
  }
  if (!isObject(value)) throw badRequest('The body is not a JSON object.');
  return value;
}

function badRequest(reason: string): UserError {
  return new UserError('BAD_REQUEST', reason, 'Send the arguments as the body, like {"name": "value"}.');
}

function send(response: ServerResponse, status: number, body: JsonObject): void {
  response.setHeader('x-content-type-options', 'nosniff').setHeader('cache-control', 'no-store');
  sendJson(response, status, JSON.stringify(body));
}
