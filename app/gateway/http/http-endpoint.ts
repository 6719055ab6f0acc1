import type { IncomingMessage, ServerResponse } from 'node:http';
import { isRequest, type Message, type Request } from '../../protocol/messages.ts';
import { BadMessage, parseMessages } from '../../protocol/parse-message.ts';
import { readBody } from '../../protocol/read-body.ts';
import { HANDSHAKE_REVISIONS } from '../../protocol/revisions.ts';
import type { TokenSettings } from '../../settings/schema.ts';
import type { SettingsStore } from '../../settings/settings-store.ts';
import { isStateless } from '../eras.ts';
import type { Gateway } from '../gateway.ts';
import type { Tokens } from '../tokens.ts';
import { type HttpSession, HttpSessions, type Visit } from './http-sessions.ts';
import { HttpRefusal, openEventStream, refuse, replyTo, writeEvent } from './responses.ts';
import { refuseRest, serveRest } from './rest.ts';
import { serveStateless } from './stateless-request.ts';

const EXPIRY_CHECK_MS = 5000;

interface Exchange extends Visit {
  request: IncomingMessage;
  response: ServerResponse;
}

/** The ways in for clients with a token: Streamable HTTP at /mcp, the 2024 transport at /sse, and REST. */
export class HttpEndpoint {
  readonly #gateway: Gateway;
  readonly #tokens: Tokens;
  readonly #sessions: HttpSessions;
  /** Responses under way, with the id of the token behind each. */
  readonly #open = new Map<ServerResponse, string>();
  readonly #expiryTimer = setInterval(() => this.#dropDeadTokens(), EXPIRY_CHECK_MS).unref();

  constructor(parts: { gateway: Gateway; tokens: Tokens; settings: SettingsStore }) {
    this.#gateway = parts.gateway;
    this.#tokens = parts.tokens;
    this.#sessions = new HttpSessions(parts.gateway);
    parts.settings.on('change', () => this.#dropDeadTokens());
  }

  async handle(
    transport: 'mcp' | 'sse',
    only: string | undefined,
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    try {
      const token = this.#admit(request, response);
      if (only !== undefined && !this.#gateway.inventory.has(only)) {
        throw new HttpRefusal(404, `There is no server "${only}". See "patchbay status".`);
      }
      const exchange: Exchange = { token, only, request, response };
      await (transport === 'mcp' ? this.#streamable(exchange) : this.#legacySse(exchange));
    } catch (error) {
      if (response.headersSent) response.destroy();
      else if (error instanceof BadMessage) refuse(response, 413, error, error.id);
      else refuse(response, error instanceof HttpRefusal ? error.status : 500, error);
    }
  }

  async handleRest(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      await serveRest(this.#gateway, this.#admit(request, response), request, response);
    } catch (error) {
      refuseRest(response, error);
    }
  }

  stop(): void {
    clearInterval(this.#expiryTimer);
    this.#sessions.closeWhere(() => true);
  }

  #admit(request: IncomingMessage, response: ServerResponse): TokenSettings {
    const token = this.#tokens.verify(request.headers.authorization);
    if (!token) {
      response.setHeader('www-authenticate', 'Bearer realm="Patchbay"');
      throw new HttpRefusal(
        401,
        'The token is missing, expired or revoked. Make one with "patchbay token NAME", and send it as "Authorization: Bearer TOKEN".',
      );
    }
    this.#open.set(response, token.id);
    response.on('close', () => this.#open.delete(response));
    return token;
  }

  async #streamable(exchange: Exchange): Promise<void> {
    const { request, response } = exchange;
    const sessionId = request.headers['mcp-session-id'];
    if (request.method === 'POST') return this.#post(exchange, await this.#read(exchange));
    if (!sessionId || (request.method !== 'GET' && request.method !== 'DELETE')) {
      response.setHeader('allow', 'POST');
      throw new HttpRefusal(
        405,
        'This endpoint takes POST. A client that uses the older SSE transport belongs at /sse.',
      );
    }
    const entry = this.#sessions.get(sessionId, exchange);
    if (request.method === 'GET') return attachStream(entry, response);
    this.#sessions.close(entry);
    response.writeHead(204).end();
  }

  async #post(exchange: Exchange, messages: (Message | BadMessage)[]): Promise<void> {
    const { request, response, token } = exchange;
    const [first] = messages;
    if (first instanceof BadMessage && messages.length === 1) return refuse(response, 400, first, first.id);
    const requests = messages.filter(
      (message): message is Request => !(message instanceof BadMessage) && isRequest(message),
    );
    const [lead] = requests;
    const revision = request.headers['mcp-protocol-version'];
    const sessionId = request.headers['mcp-session-id'];
    const isUnknownRevision = revision !== undefined && !HANDSHAKE_REVISIONS.includes(String(revision));
    const claimsStateless = isUnknownRevision && !sessionId && lead?.method !== 'initialize';
    if (lead && messages.length === 1 && (claimsStateless || isStateless(lead.method, lead.params ?? {}))) {
      return serveStateless(this.#gateway, lead, exchange, request, response);
    }
    if (claimsStateless && !lead) return void response.writeHead(202).end();
    if (isUnknownRevision && lead?.method !== 'initialize')
      throw new HttpRefusal(400, `Unsupported MCP-Protocol-Version: ${revision}`);

    const { id, session } =
      lead?.method === 'initialize' ? this.#sessions.open(exchange) : this.#sessions.get(sessionId, exchange);
    response.setHeader('mcp-session-id', id);
    if (!lead) {
      for (const message of messages) void session.receive(message);
      return void response.writeHead(202).end();
    }
    // Streams cannot be resumed, so a client that hangs up could never get its result.
    response.on('close', () => {
      if (!response.writableEnded) for (const each of requests) session.cancel(each.id);
    });
    const record = (text: string): void => this.#gateway.traffic.record('client', token.client, 'out', text);
    const reply = replyTo(response, { expects: messages.length, record });
    await Promise.all(messages.map((message) => session.receive(message, reply)));
    openEventStream(response);
    response.end();
  }

  async #legacySse(exchange: Exchange): Promise<void> {
    const { request, response } = exchange;
    const { pathname, searchParams } = new URL(request.url ?? '', 'http://localhost');
    if (request.method === 'GET') {
      const entry = this.#sessions.open(exchange);
      attachStream(entry, response);
      response.on('close', () => this.#sessions.close(entry));
      return writeEvent(response, `${pathname}?sessionId=${entry.id}`, 'endpoint');
    }
    if (request.method !== 'POST' || !searchParams.has('sessionId'))
      throw new HttpRefusal(405, 'Open this endpoint with GET. Streamable HTTP is at /mcp.');
    const { session } = this.#sessions.get(searchParams.get('sessionId'), exchange);
    for (const message of await this.#read(exchange)) void session.receive(message);
    response.writeHead(202).end();
  }

  async #read({ request, token }: Exchange): Promise<(Message | BadMessage)[]> {
    const text = await readBody(request);
    this.#gateway.traffic.record('client', token.client, 'in', text);
    return parseMessages(text);
  }

  /** A token that was revoked or has expired loses what it has open, too. */
  #dropDeadTokens(): void {
    this.#sessions.closeWhere(({ id }) => !this.#tokens.isLive(id));
    for (const [response, tokenId] of this.#open) if (!this.#tokens.isLive(tokenId)) response.destroy();
  }
}

function attachStream(entry: HttpSession, response: ServerResponse): void {
  // The earlier stream may be dead without either side knowing.
  entry.stream?.end();
  entry.stream = response;
  openEventStream(response);
  response.on('close', () => {
    if (entry.stream === response) entry.stream = undefined;
  });
}
