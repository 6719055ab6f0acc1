import type { Failure } from '../../kit/failure.ts';
import { encode, FAULT_REQUEST, SENSOR_REQUEST, STATE_REQUEST } from '../protocol/commands.ts';
import { type Faults, type Message, parseMessage, type Values } from '../protocol/messages.ts';
import { decodeStatus, type Status } from '../protocol/status.ts';
import { connectionLost, wrongProductType } from './failures.ts';
import { type Link, type Login, logIn } from './login.ts';
import { TIMING, type Timing } from './timing.ts';

const GOODBYE_TIMEOUT_MS = 500;

// MQTT.js holds its own DISCONNECT back until all is acknowledged, which a stuck purifier never does.
const DISCONNECT_PACKET = Uint8Array.of(0xe0, 0x00);

/** One MQTT connection and what was heard on it. Nothing outlives the connection, so nothing goes stale. */
export class Session {
  state: Values = {};
  /** The keys that differed in the last change that was announced. */
  changed: string[] = [];
  /** Resolves when the connection has gone, for whatever cause. */
  readonly ended: Promise<Failure>;
  readonly #link: Link;
  readonly #login: Login;
  readonly #timing: Timing;
  readonly #listeners = new Set<(message: Message) => void>();
  #sensors: { values: Values; at: number } | undefined;
  #location: Values = {};
  #faults: Faults | undefined;
  #faultTopic: Promise<'granted' | 'refused' | 'hung up'> | undefined;
  #silent = false;
  readonly #waiting = new Set<(cause: Failure) => void>();
  #endCause: Failure | undefined;

  /** Resolves once the purifier has sent its state. An accepted login says nothing about the product type. */
  static async open(login: Login, signal: AbortSignal, answerTimeoutMs: number, timing = TIMING): Promise<Session> {
    const session = new Session(await logIn(login, signal), login, timing);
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

  private constructor(link: Link, login: Login, timing: Timing) {
    this.#link = link;
    this.#login = login;
    this.#timing = timing;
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

  get status(): Status {
    return decodeStatus({ ...this.#location, ...this.state }, this.sensors);
  }

  /** The last readings, unless they are too old to trust. */
  get sensors(): Values | undefined {
    return this.#sensors && Math.abs(Date.now() - this.#sensors.at) < this.#timing.readingsFreshMs
      ? this.#sensors.values
      : undefined;
  }

  get sensorsFreshUntil(): string | undefined {
    return this.#sensors && new Date(this.#sensors.at + this.#timing.readingsFreshMs).toISOString();
  }

  onMessage(listener: (message: Message) => void): void {
    this.#listeners.add(listener);
  }

  /** An unplugged purifier leaves the socket open, so silence here ends the session. */
  async readState(): Promise<Values> {
    if (await this.#ask(STATE_REQUEST, 'state', this.#timing.answerMs)) return this.state;
    this.#silent = true;
    await this.close();
    throw await this.ended;
  }

  async readSensors(): Promise<Values | undefined> {
    if (!(await this.#ask(SENSOR_REQUEST, 'sensors', this.#timing.answerMs))) this.#sensors = undefined;
    return this.sensors;
  }

  /** Only when they are wanted, because some firmware takes no topic but the first. */
  subscribeToFaults(): Promise<'granted' | 'refused' | 'hung up'> {
    this.#faultTopic ??= new Promise((resolve) => {
      setTimeout(resolve, this.#timing.faultsMs, 'refused').unref();
      void this.ended.then(() => resolve('hung up'));
      this.#link.client.subscribe(this.#topic('status/faults'), (error) => {
        if (!this.#link.socket.writable) resolve('hung up');
        else resolve(error ? 'refused' : 'granted');
      });
    });
    return this.#faultTopic;
  }

  async readFaults(): Promise<Faults | undefined> {
    return (await this.#ask(FAULT_REQUEST, 'faults', this.#timing.faultsMs)) ? this.#faults : undefined;
  }

  /** Asks without waiting: the answer arrives like any other message. */
  requestSensors(): void {
    this.#publish(encode(SENSOR_REQUEST), 0);
  }

  set(keys: Values): void {
    this.#publish(encode('STATE-SET', keys), 1);
  }

  /** Whether the status passes the test in time. Rejects if the connection ends first. */
  async reaches(test: (status: Status) => boolean, timeoutMs: number): Promise<boolean> {
    return test(this.status) || this.#next(() => test(this.status), timeoutMs);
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
    else if (message.kind === 'faults') this.#faults = message.faults;
    else if (message.kind === 'change')
      [this.state, this.changed] = [{ ...this.state, ...message.values }, message.changed];
    else if (message.kind === 'location') this.#location = message.values;
    else this.state = message.values;
    for (const listener of this.#listeners) listener(message);
  }

  /** Requests get lost too, so this one is repeated until it is answered. */
  async #ask(request: string, answer: Message['kind'], timeoutMs: number): Promise<boolean> {
    const send = (): void => this.#publish(encode(request), 0);
    const repeat = setInterval(send, this.#timing.askAgainMs);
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
