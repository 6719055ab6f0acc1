import type { ServerResponse } from 'node:http';
import {
  ErrorCode,
  errorResponse,
  isResponse,
  type Message,
  type RequestId,
  RpcError,
} from '../../protocol/messages.ts';
import { forWriting } from '../../protocol/write-line.ts';
import { limitBacklog } from '../backlog.ts';

const KEEP_ALIVE_MS = 15_000;

/** A request that is turned away with an HTTP status. */
export class HttpRefusal extends RpcError {
  readonly status: number;

  constructor(status: number, message: string, code: number = ErrorCode.invalidRequest) {
    super(code, message);
    this.status = status;
  }
}

export function refuse(response: ServerResponse, status: number, error: unknown, id: RequestId | null = null): void {
  sendJson(response, status, JSON.stringify(errorResponse(id, error)));
}

export function sendJson(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'content-type': 'application/json' }).end(forWriting(response, text));
  limitBacklog(response, response.req.socket);
}

export function openEventStream(response: ServerResponse): void {
  if (response.headersSent) return;
  response.writeHead(200, {
    'content-type': 'text/event-stream',
    'cache-control': 'no-cache',
    'x-accel-buffering': 'no',
  });
  response.flushHeaders();
  const keepAlive = setInterval(() => response.writableEnded || response.write(':\n\n'), KEEP_ALIVE_MS).unref();
  response.on('close', () => clearInterval(keepAlive));
}

export function writeEvent(response: ServerResponse, text: string, event = 'message'): void {
  if (response.writableEnded || response.destroyed) return;
  response.write(forWriting(response, `event: ${event}\ndata: ${text}\n\n`));
  limitBacklog(response, response.req.socket);
}

/**
 * Answers a POST: as plain JSON if the response is the first thing to say, otherwise as an event stream.
 * `statusOf` picks the status for plain JSON.
 */
export function replyTo(
  response: ServerResponse,
  options: { expects: number; record(text: string): void; statusOf?(message: Message): number },
): (message: Message) => void {
  // Proxies and clients give up on a response that has no headers for too long.
  const patience = setTimeout(() => openEventStream(response), KEEP_ALIVE_MS).unref();
  response.on('close', () => clearTimeout(patience));
  return (message) => {
    if (response.writableEnded || response.destroyed) return;
    const text = JSON.stringify(message);
    options.record(text);
    if (!response.headersSent && options.expects === 1 && isResponse(message)) {
      sendJson(response, options.statusOf?.(message) ?? 200, text);
      return;
    }
    openEventStream(response);
    writeEvent(response, text);
  };
}
