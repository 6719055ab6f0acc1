import type { Message, RequestId } from '../../protocol/messages.ts';
import type { ServerFailure } from '../server-failure.ts';

export interface SendOptions {
  /** Ends the request's own response stream. */
  signal?: AbortSignal;
  headers?: Record<string, string>;
}

export interface Transport {
  readonly kind: 'stdio' | 'http' | 'sse';
  readonly pid?: number;
  /** Over `http`, a request settles when its response stream has ended. */
  send(message: Message, options?: SendOptions): Promise<void>;
  close(): Promise<void>;
}

export interface TransportEvents {
  /** `relatedId` is the request on whose response stream the text came, where the transport has such streams. */
  text(text: string, relatedId?: RequestId): void;
  tooLarge(head: string, tail: string): void;
  lost(failure: ServerFailure): void;
}

export type OpenTransport = (events: TransportEvents) => Promise<Transport>;
