import type { Failure } from '../../kit/failure.ts';
import { encode, SENSOR_REQUEST, STATE_REQUEST } from '../protocol/commands.ts';
import { type Message, parseMessage, type Values } from '../protocol/messages.ts';
import { connectionLost, wrongProductType } from './failures.ts';
import { type Link, type Login, logIn } from './login.ts';

const ANSWER_TIMEOUT_MS = 6000;
const ASK_AGAIN_MS = 2000;
const GOODBYE_TIMEOUT_MS = 500;
const SENSORS_FRESH_MS = 45_000;

// MQTT.js holds its own DISCONNECT back until all is acknowledged, which a stuck purifier never does.
const DISCONNECT_PACKET = Uint8Array.of(0xe0, 0x00);

/** One MQTT connection and what was heard on it. Nothing outlives the connection, so nothing goes stale. */
export class Session {
  state: Values = {};
  /** Resolves when the connection has gone, for whatever cause. */
  readonly ended: Promise<Failure>;
  readonly #link: Link;
  readonly #login: Login;
  readonly #listeners = new Set<(message: Message) => void>();
  #sensors: { values: Values; at: number } | undefined;
  #silent = false;
  readonly #waiting = new Set<(cause: Failure) => void>();
  #endCause: Failure | undefined;

  /** Resolves once the purifier has sent its state. An accepted login says nothing about the product type. */
  static async open(login: Login, signal: AbortSignal, answerTimeoutMs: number): Promise<Session> {
    const session = new Session(await logIn(login, signal), login);
    const abort = (): void => void session.close();
    signal.addEventListener('abort', abort);
    try {
      session.#link.client.subscribe(session.#topic('status/current'));
      // Under a wrong type, recent firmware hangs up and other brokers say nothing.
      if (await session.#ask(STATE_REQUEST, 'state', answerTimeoutMs).catch(() => false)) return session;
      await session.close();
      signal.throwIfAborted();
      throw wrongProductType(login, login.productType);
    } finally {
      signal.removeEventListener('abort', abort);
    }
  }

  private constructor(link: Link, login: Login) {
    this.#link = link;
    this.#login = login;
    link.client.on('message', (_topic, payload, { retain }) => {
      // A retained message is a broker's old copy, not the purifier speaking.
      const message = retain ? undefined : parseMessage(payload.toString());
      if (message) this.#receive(message);
    });
    this.ended = new Promise((resolve) => {
      const end = (): void => {
        this.#endCause = connectionLost(login, this.#silent ? 'stopped answering' : 'closed the connection');
        resolve(this.#endCause);
        for (const reject of this.#waiting) reject(this.#endCause);
      };
      if (link.socket.closed) end();
      else link.socket.once('close', end);
    });
  }

  /** The last readings, unless they are too old to trust. */
  get sensors(): Values | undefined {
    return this.#sensors && Date.now() - this.#sensors.at < SENSORS_FRESH_MS ? this.#sensors.values : undefined;
  }

  get sensorsFreshUntil(): string | undefined {
    return this.#sensors && new Date(this.#sensors.at + SENSORS_FRESH_MS).toISOString();
  }

  onMessage(listener: (message: Message) => void): void {
    this.#listeners.add(listener);
  }

  /** An unplugged purifier leaves the socket open, so silence here ends the session. */
  async readState(): Promise<Values> {
    if (await this.#ask(STATE_REQUEST, 'state', ANSWER_TIMEOUT_MS)) return this.state;
    this.#silent = true;
    await this.close();
    throw await this.ended;
  }

  async readSensors(): Promise<Values | undefined> {
    if (!(await this.#ask(SENSOR_REQUEST, 'sensors', ANSWER_TIMEOUT_MS))) this.#sensors = undefined;
    return this.sensors;
  }

  /** Asks without waiting: the answer arrives like any other message. */
  requestSensors(): void {
    this.#publish(encode(SENSOR_REQUEST), 0);
  }

  set(keys: Values): void {
    this.#publish(encode('STATE-SET', keys), 1);
  }

  /** Whether the state passes the test in time. Rejects if the connection ends first. */
  async reaches(test: (state: Values) => boolean, timeoutMs: number): Promise<boolean> {
    return test(this.state) || this.#next(() => test(this.state), timeoutMs);
  }

  async close(): Promise<void> {
    const { socket } = this.#link;
    if (socket.writable) socket.end(DISCONNECT_PACKET);
    const timer = setTimeout(() => socket.destroy(), GOODBYE_TIMEOUT_MS);
    await this.ended;
    clearTimeout(timer);
  }

  #receive(message: Message): void {
    if (message.kind === 'sensors') this.#sensors = { values: message.values, at: Date.now() };
    else this.state = message.kind === 'state' ? message.values : { ...this.state, ...message.values };
    for (const listener of this.#listeners) listener(message);
  }

  /** Requests get lost too, so this one is repeated until it is answered. */
  async #ask(request: string, answer: Message['kind'], timeoutMs: number): Promise<boolean> {
    const send = (): void => this.#publish(encode(request), 0);
    const repeat = setInterval(send, ASK_AGAIN_MS);
    send();
    try {
      return await this.#next(({ kind }) => kind === answer, timeoutMs);
    } finally {
      clearInterval(repeat);
    }
  }

  async #next(test: (message: Message) => boolean, timeoutMs: number): Promise<boolean> {
    if (this.#endCause) throw this.#endCause;
    const { promise, resolve, reject } = Promise.withResolvers<boolean>();
    const listener = (message: Message): void => {
      if (test(message)) resolve(true);
    };
    const timer = setTimeout(resolve, timeoutMs, false);
    this.#listeners.add(listener);
    this.#waiting.add(reject);
    try {
      return await promise;
    } finally {
      clearTimeout(timer);
      this.#listeners.delete(listener);
      this.#waiting.delete(reject);
    }
  }

  #publish(payload: string, qos: 0 | 1): void {
    if (this.#link.socket.writable) this.#link.client.publish(this.#topic('command'), payload, { qos });
  }

  #topic(leaf: string): string {
    return `${this.#login.productType}/${this.#login.serial}/${leaf}`;
  }
}
