import { randomUUID } from 'node:crypto';
import { createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { HANDOVER, type Hello, WELCOME } from '../bridge/protocol.ts';
import { LIMITS } from '../limits.ts';
import { listen } from '../listen.ts';
import { LineReader } from '../protocol/line-reader.ts';
import { isResponse, type Message } from '../protocol/messages.ts';
import { parseMessages, tooLarge } from '../protocol/parse-message.ts';
import { LIST_NAMES } from '../protocol/revisions.ts';
import { writeLine } from '../protocol/write-line.ts';
import { atMost, ignore } from '../waiting.ts';
import { limitBacklog } from './backlog.ts';
import type { Gateway } from './gateway.ts';
import type { Session } from './session.ts';

const HANDOVER_MS = 10_000;

/** The user-only socket that bridges connect to. */
export class BridgeEndpoint {
  readonly #gateway: Gateway;
  // Half-open, so that a bridge that has stopped sending still gets its answers.
  readonly #server = createServer({ allowHalfOpen: true }, (socket) => this.#serve(socket));
  readonly #sockets = new Set<Socket>();
  #isHandingOver = false;

  constructor(gateway: Gateway) {
    this.#gateway = gateway;
  }

  start(path: string): Promise<void> {
    return listen(this.#server, { path });
  }

  /** Lets calls in flight end, while bridges hold back new ones for the next hub. */
  async handOver(): Promise<void> {
    this.#isHandingOver = true;
    const closed = new Promise((resolve) => this.#server.close(resolve));
    for (const socket of this.#sockets) socket.write(`${HANDOVER}\n`);
    await atMost(HANDOVER_MS, closed);
  }

  stop(): void {
    this.#server.close(ignore);
    for (const socket of this.#sockets) socket.destroySoon();
  }

  #serve(socket: Socket): void {
    const { traffic } = this.#gateway;
    let session: Session | undefined;
    const greet = ({ client, replay }: Hello): Session => {
      const send = (message: Message): void => {
        const text = JSON.stringify(message);
        traffic.record('client', client, 'out', text);
        if (socket.writable) writeLine(socket, text);
        limitBacklog(socket);
      };
      const opened = this.#gateway.open({ id: randomUUID(), client, send });
      if (replay) void resume(opened, replay);
      return opened;
    };
    const reader = new LineReader(LIMITS.messageBytes, {
      line: (text) => {
        if (!session) {
          const hello = readHello(text);
          if (hello) session = greet(hello);
          else socket.destroy();
          return;
        }
        traffic.record('client', session.origin.client, 'in', text);
        for (const message of parseMessages(text)) void session.receive(message);
      },
      tooLong: (head, tail) => void session?.receive(tooLarge(head, tail)),
    });
    this.#sockets.add(socket);
    socket.on('data', (chunk: Buffer) => reader.push(chunk));
    socket.on('error', ignore);
    socket.write(`${WELCOME}\n`);
    socket.on('end', async () => {
      while (this.#isHandingOver && session?.isBusy && !socket.destroyed) await sleep(20);
      socket.end();
    });
    socket.on('close', () => {
      this.#sockets.delete(socket);
      if (session) this.#gateway.close(session);
    });
  }
}

function readHello(text: string): Hello | undefined {
  try {
    const hello: Hello = JSON.parse(text);
    return typeof hello.client === 'string' && Array.isArray(hello.replay ?? []) ? hello : undefined;
  } catch {
    return undefined;
  }
}

/** Sets a session up as it was with the last hub. The client had its answers then, and the lists may have changed since. */
async function resume(session: Session, replay: Message[]): Promise<void> {
  const quietly = (message: Message): void => {
    if (!isResponse(message) && message.method !== 'notifications/subscriptions/acknowledged')
      session.options.send(message);
  };
  const requests = replay.flatMap((message) => parseMessages(JSON.stringify(message)));
  await atMost(250, Promise.all(requests.map((message) => session.receive(message, quietly))));
  session.listsChanged(LIST_NAMES);
}
