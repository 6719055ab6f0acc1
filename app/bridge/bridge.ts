import type { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { messageOf } from '../errors.ts';
import { connectToHub } from '../home/address.ts';
import type { Home } from '../home/home.ts';
import type { Launch } from '../home/start-hub.ts';
import { LIMITS } from '../limits.ts';
import { LineReader } from '../protocol/line-reader.ts';
import { errorResponse, isRequest, isResponse, type Message, type RequestId } from '../protocol/messages.ts';
import { BadMessage, parseMessages, tooLarge } from '../protocol/parse-message.ts';
import { writeLine } from '../protocol/write-line.ts';
import { type Occasion, reachHub } from './hub-link.ts';
import { HANDOVER, type Hello, WELCOME } from './protocol.ts';
import { StandingRequests } from './standing-requests.ts';

const LOOK_AGAIN_MS = 1000;
/** How long answers may still come once the client has closed its end, as a script does after its last line. */
const LAST_ANSWERS_MS = 1500;
const LOST = 'Patchbay stopped before it answered. The call may have run, so it was not sent again.';

export interface BridgeOptions {
  home: Home;
  client: string;
  input: Readable;
  output: Writable;
  /** How to start a hub, where the caller knows better than the home's record. */
  headless?: Launch;
}

/** Relays a client's stdio to the hub, and carries its session over from one hub to the next. */
export class Bridge {
  readonly #options: BridgeOptions;
  readonly #standing = new StandingRequests();
  /** The requests that the hub has been sent and has not answered, with their methods. */
  readonly #unanswered = new Map<RequestId, string>();
  #finish: () => void = () => {};
  /** Lines that wait for a connection. They have not been sent, so they are safe to send to any hub. */
  #queue: string[] = [];
  #socket: Socket | undefined;
  #isConnecting = false;
  #hasConnected = false;
  #hasInputEnded = false;

  constructor(options: BridgeOptions) {
    this.#options = options;
  }

  /** Resolves once the client has gone. */
  run(): Promise<void> {
    const { input, output } = this.#options;
    const reader = new LineReader(LIMITS.messageBytes, {
      line: (text) => this.#fromClient(text),
      tooLong: (head, tail) => this.#refuse(tooLarge(head, tail)),
    });
    input.on('data', (chunk: Buffer) => reader.push(chunk));
    input.on('end', () => {
      reader.flush();
      this.#hasInputEnded = true;
      this.#finishIfDone();
    });
    input.on('error', () => this.#finish());
    output.on('error', () => this.#finish());
    void this.#connect('launch');
    setInterval(() => this.#lookForHub(), LOOK_AGAIN_MS).unref();
    return new Promise((resolve) => {
      this.#finish = resolve;
    });
  }

  #fromClient(text: string): void {
    if (!this.#socket?.writable) {
      this.#queue.push(text);
      // A socket that has ended is about to close, which connects again.
      if (!this.#socket) void this.#connect(this.#hasConnected ? 'lost' : 'launch');
      return;
    }
    for (const message of parseMessages(text)) if (!(message instanceof BadMessage)) this.#track(message);
    writeLine(this.#socket, text);
  }

  #track(message: Message): void {
    if (isRequest(message)) {
      this.#standing.note(message);
      if (message.method !== 'subscriptions/listen') this.#unanswered.set(message.id, message.method);
    } else if (!isResponse(message) && message.method === 'notifications/cancelled') {
      this.#settled(message.params?.requestId as RequestId);
    }
  }

  #settled(id: RequestId | null): void {
    if (id === null || !this.#unanswered.delete(id)) this.#standing.ended(id);
  }

  async #connect(occasion: Occasion): Promise<void> {
    if (this.#isConnecting) return;
    this.#isConnecting = true;
    try {
      this.#attach(await reachHub(this.#options.home, occasion, this.#options.headless));
    } catch (error) {
      this.#isConnecting = false;
      for (const message of this.#queue.splice(0).flatMap(parseMessages)) this.#answerAlone(message, messageOf(error));
    }
    this.#finishIfDone();
  }

  /** Notices that a stopped hub is back, so that the client hears of its tools without asking. */
  async #lookForHub(): Promise<void> {
    if (this.#socket || this.#isConnecting) return;
    const socket = await connectToHub(this.#options.home, 'bridgeSocket');
    if (this.#socket || this.#isConnecting) socket?.destroy();
    else if (socket) this.#attach(socket);
  }

  #attach(socket: Socket): void {
    const { client, output } = this.#options;
    let next: Occasion = 'lost';
    const reader = new LineReader(Number.POSITIVE_INFINITY, {
      tooLong() {},
      line: (text) => {
        if (text === WELCOME) return this.#startRelaying(socket);
        if (text === HANDOVER) {
          next = 'handover';
          this.#socket = undefined;
          this.#isConnecting = true;
          socket.end();
          return;
        }
        const message: Message = JSON.parse(text);
        if (isResponse(message)) this.#settled(message.id);
        if (!writeLine(output, text) && !socket.isPaused()) {
          socket.pause();
          output.once('drain', () => socket.resume());
        }
        if (this.#hasInputEnded) this.#finishIfDone();
      },
    });
    socket.on('data', (chunk: Buffer) => reader.push(chunk));
    socket.on('close', () => {
      this.#socket = undefined;
      this.#isConnecting = false;
      for (const [id, method] of this.#unanswered) this.#answerWithoutHub(id, method, LOST);
      this.#unanswered.clear();
      if (this.#hasInputEnded && this.#queue.length === 0) this.#finish();
      else void this.#connect(next);
    });
    const hello: Hello = { version: 1, client, replay: this.#hasConnected ? this.#standing.replay() : undefined };
    socket.write(`${JSON.stringify(hello)}\n`);
    this.#isConnecting = true;
  }

  #startRelaying(socket: Socket): void {
    this.#socket = socket;
    this.#hasConnected = true;
    this.#isConnecting = false;
    for (const text of this.#queue.splice(0)) this.#fromClient(text);
    this.#finishIfDone();
  }

  #answerAlone(message: Message | BadMessage, why: string): void {
    if (message instanceof BadMessage) this.#refuse(message);
    else if (!isRequest(message)) this.#track(message);
    else this.#answerWithoutHub(message.id, message.method, why);
  }

  #answerWithoutHub(id: RequestId, method: string, why: string): void {
    // Clients drop a server that fails a ping, and this one will be back.
    this.#write(method === 'ping' ? { jsonrpc: '2.0', id, result: {} } : errorResponse(id, why));
  }

  #refuse(bad: BadMessage): void {
    const response = errorResponse(bad.id, bad);
    if (bad.isRequest) this.#write(response);
    else this.#socket?.write(`${JSON.stringify(response)}\n`);
  }

  #write(message: Message): void {
    this.#options.output.write(`${JSON.stringify(message)}\n`);
  }

  #finishIfDone(): void {
    if (!this.#hasInputEnded || this.#queue.length > 0) return;
    if (this.#unanswered.size === 0) this.#finish();
    else setTimeout(this.#finish, LAST_ANSWERS_MS).unref();
  }
}
