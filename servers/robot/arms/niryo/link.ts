import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { Address } from '../../../kit/device-kind.ts';
import type { Failure } from '../../../kit/failure.ts';
import { linkLost, refusal } from '../../failures.ts';
import { ignore } from '../../waiting.ts';
import { encodeRequest, type Parameter, type Reply, ReplyReader } from './codec.ts';

const CONNECT_MS = 5000;
const REPLY_MS = 8000;

/** The TCP connection to a Niryo. It has no request ids, so one request is out at a time. */
export class Link {
  readonly #socket: Socket;
  #queue: Promise<unknown> = Promise.resolve();
  #waiting: { command: string; resolve(reply: Reply): void; reject(failure: Failure): void } | undefined;
  #failure = linkLost();

  private constructor(socket: Socket, onLost: () => void) {
    this.#socket = socket;
    const reader = new ReplyReader();
    socket.on('data', (chunk: Buffer) => {
      try {
        for (const reply of reader.push(chunk)) this.#receive(reply);
      } catch {
        this.#end(refusal('NOT_AN_ARM', 'What answers there is not a Niryo.', 'Check the address and the port.'));
      }
    });
    socket.on('close', () => {
      this.#waiting?.reject(this.#failure);
      onLost();
    });
  }

  static async open({ host, port }: Address, onLost: () => void = ignore, signal?: AbortSignal): Promise<Link> {
    const socket = connect({ host, port, noDelay: true, keepAlive: true, signal }).on('error', ignore);
    try {
      await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_MS) });
      return new Link(socket, onLost);
    } catch (error) {
      socket.destroy();
      const { code } = error as NodeJS.ErrnoException;
      throw refusal(
        'UNREACHABLE',
        `No Niryo answers at ${host}, port ${port} (${code === 'ABORT_ERR' ? 'timed out' : code}).`,
        'Check that the arm is on, has finished starting, and is on this network.',
      );
    }
  }

  /** A request whose `signal` aborts while it waits its turn is never sent. */
  send(
    command: string,
    parameters: readonly Parameter[] = [],
    { ms = REPLY_MS, signal }: { ms?: number; signal?: AbortSignal } = {},
  ): Promise<Reply> {
    const reply = this.#queue.then(async () => {
      signal?.throwIfAborted();
      if (this.#socket.destroyed) throw this.#failure;
      this.#socket.write(encodeRequest(command, parameters));
      // After a timeout the connection is useless, since the late reply would pass for the next one.
      const timer = setTimeout(() => this.#end(silence()), ms);
      try {
        return await new Promise<Reply>((resolve, reject) => {
          this.#waiting = { command, resolve, reject };
        });
      } finally {
        clearTimeout(timer);
        this.#waiting = undefined;
      }
    });
    this.#queue = reply.catch(ignore);
    return reply;
  }

  close(): void {
    this.#socket.destroy();
  }

  /** An earlier client's reply can arrive here, and is dropped. That to an unknown command names none. */
  #receive(reply: Reply): void {
    if (reply.command.toUpperCase() === this.#waiting?.command || (!reply.ok && reply.command === ''))
      this.#waiting?.resolve(reply);
  }

  #end(failure: Failure): void {
    this.#failure = failure;
    this.close();
  }
}

function silence(): Failure {
  return refusal(
    'ARM_SILENT',
    'The arm took the connection and does not answer. It serves one program at a time.',
    'Close any other program that controls it, or restart the arm.',
  );
}
