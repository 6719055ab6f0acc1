import { setTimeout as sleep } from 'node:timers/promises';
import { asText } from '../../servers/kit/as-text.ts';
import { log } from '../log.ts';
import type { JsonObject, Params, Result } from '../protocol/messages.ts';
import { ignore, unlessAborted } from '../waiting.ts';
import type { Caller } from './caller.ts';
import type { Connection } from './connection.ts';
import { asServerFailure, ServerFailure, SessionExpired } from './server-failure.ts';

const FIRST_BACK_OFF_MS = 500;
const LONGEST_BACK_OFF_MS = 60_000;
/** A call waits out a back-off this short, and fails at once during a longer one. */
const BEARABLE_WAIT_MS = 2000;
/** Uptime after which earlier failures are forgiven. */
const STEADY_MS = 30_000;
const PROBE_MS = 5000;
const DISCONNECTED = ['UNREACHABLE', 'CONNECTION_LOST', 'SIGN_IN_NEEDED', 'NOT_AUTHORIZED'];

export interface InstanceOptions {
  server: string;
  connect(signal: AbortSignal, lost: (connection: Connection, failure: ServerFailure) => void): Promise<Connection>;
  /** Whether to stay up, and come back after a failure, with nobody calling. */
  staysUp(): boolean;
  idleMs(): number;
  connected(connection: Connection): void;
  changed(): void;
}

export type UpdateListener = (params: Params) => void;

/** Supervises one process or session of a server: lazy start, idle stop, back-off and subscriptions. */
export class Instance {
  failure: ServerFailure | undefined;
  connection: Connection | undefined;
  readonly #options: InstanceOptions;
  readonly #subscribers = new Map<string, Set<UpdateListener>>();
  #starting: { done: Promise<Connection>; abort: AbortController } | undefined;
  #closed: Promise<unknown> = Promise.resolve();
  /** Either stops an idle connection, or starts a failed one again. */
  #timer: NodeJS.Timeout | undefined;
  #inFlight = 0;
  #failures = 0;
  #connectedAt = 0;
  #notBefore = 0;
  #retired: ServerFailure | undefined;

  constructor(options: InstanceOptions) {
    this.#options = options;
  }

  get isStarting(): boolean {
    return this.#starting !== undefined;
  }

  /** Starts the server if need be. Callers that arrive together share one start. */
  start(): Promise<Connection> {
    if (this.#retired) return Promise.reject(this.#retired);
    if (this.connection) return Promise.resolve(this.connection);
    if (!this.#starting) {
      if (this.#notBefore - performance.now() > BEARABLE_WAIT_MS) return Promise.reject(this.failure);
      const abort = new AbortController();
      this.#starting = { abort, done: this.#connect(abort.signal) };
      this.#options.changed();
    }
    return this.#starting.done;
  }

  async request(
    method: string,
    params: Params,
    caller: Caller,
    options: { timeoutMs: number; inputSchema?: JsonObject },
  ): Promise<Result> {
    this.#inFlight++;
    try {
      for (let isLastTry = false; ; isLastTry = true) {
        const connection = this.connection ?? (await unlessAborted(caller.signal, this.start()));
        try {
          return await connection.request(method, params, { ...options, caller });
        } catch (error) {
          if (error instanceof ServerFailure) this.#judge(connection, error);
          if (isLastTry || !(error instanceof SessionExpired)) throw error;
        }
      }
    } finally {
      if (--this.#inFlight === 0 && this.connection) this.#timer?.refresh();
    }
  }

  /** Keeps the server up, and lasts across its restarts, until the returned function is called. */
  watch(uri: string, listener: UpdateListener): { ready: Promise<void>; stop(): void } {
    // Started first, so that a start which this causes does not count the subscription as one to restore.
    const started = this.start();
    const listeners = this.#subscribers.get(uri) ?? new Set();
    this.#subscribers.set(uri, listeners.add(listener));
    const isFirst = listeners.size === 1;
    return {
      ready: started.then((connection) => (isFirst ? connection.subscribe(uri) : undefined)),
      stop: () => {
        if (!listeners.delete(listener) || listeners.size > 0) return;
        this.#subscribers.delete(uri);
        this.connection?.unsubscribe(uri);
      },
    };
  }

  updated(params: Params): void {
    const uri = asText(params.uri);
    // A server may name a part of what was subscribed to.
    const watched = this.#subscribers.has(uri)
      ? [uri]
      : [...this.#subscribers.keys()].filter((key) => uri.startsWith(key));
    for (const key of watched) for (const listener of this.#subscribers.get(key) ?? []) listener(params);
  }

  /** After sleep: forgets any back-off, and replaces a connection that no longer answers. */
  async probe(): Promise<void> {
    this.#notBefore = 0;
    const { connection } = this;
    if (!connection) {
      if (this.#isWanted()) this.start().catch(ignore);
      return;
    }
    // A busy process may not answer until its call is done.
    if (connection.channel.transport.kind === 'stdio' && this.#inFlight > 0) return;
    if (await connection.isAlive(PROBE_MS)) return;
    this.#lose(
      connection,
      new ServerFailure(
        'UNRESPONSIVE',
        `Server "${this.#options.server}" stopped answering.`,
        'Restart it.',
        'restart',
      ),
    );
  }

  /** Returns once the process is gone. Calls in flight fail with `why`. The next call starts it again. */
  async stop(why: ServerFailure): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const starting = this.#starting;
    this.#starting = undefined;
    starting?.abort.abort(why);
    this.#closed = Promise.all([this.#closed, starting?.done.catch(ignore), this.connection?.channel.close(why)]);
    this.connection = undefined;
    this.failure = undefined;
    this.#failures = 0;
    this.#notBefore = 0;
    this.#options.changed();
    await this.#closed;
  }

  /** Stops for good. */
  retire(why: ServerFailure): Promise<void> {
    this.#retired = why;
    return this.stop(why);
  }

  #isWanted(): boolean {
    return this.#options.staysUp() || this.#subscribers.size > 0;
  }

  async #connect(signal: AbortSignal): Promise<Connection> {
    const earlierSubscriptions = [...this.#subscribers.keys()];
    try {
      // The old process must be gone first: it may hold a port, or a device's one connection.
      await this.#closed;
      const wait = this.#notBefore - performance.now();
      if (wait > 0) await sleep(wait, undefined, { signal });
      const connection = await this.#options.connect(signal, (lost, failure) => this.#lose(lost, failure));
      if (signal.aborted) await connection.channel.close(signal.reason);
      signal.throwIfAborted();
      this.#starting = undefined;
      this.connection = connection;
      this.failure = undefined;
      this.#connectedAt = performance.now();
      this.#stopWhenIdle();
      for (const uri of earlierSubscriptions) connection.subscribe(uri).then(() => this.updated({ uri }), ignore);
      log.info(`Server "${this.#options.server}" is connected.`, { server: this.#options.server });
      this.#options.connected(connection);
      this.#options.changed();
      return connection;
    } catch (error) {
      signal.throwIfAborted();
      this.#starting = undefined;
      const failure = asServerFailure(this.#options.server, error);
      const delay = this.#fail(failure);
      // Reaching a URL is cheap, so only a process is protected from one start for every call.
      if (!DISCONNECTED.includes(failure.code)) this.#notBefore = performance.now() + delay;
      throw failure;
    }
  }

  #judge(connection: Connection, error: ServerFailure): void {
    if (error.code === 'TIMED_OUT') setImmediate(() => void this.probe());
    else if (error instanceof SessionExpired) this.#lose(connection, error);
    // Other calls have streams of their own, which may still be sound.
    else if (DISCONNECTED.includes(error.code) && this.#inFlight === 1) this.#lose(connection, error);
  }

  #lose(connection: Connection, failure: ServerFailure): void {
    if (this.connection !== connection) return;
    this.connection = undefined;
    this.#closed = Promise.all([this.#closed, connection.channel.close(failure)]);
    if (performance.now() - this.#connectedAt > STEADY_MS) this.#failures = 0;
    this.#fail(failure);
    // An ended session is routine: the next call opens another.
    if (failure instanceof SessionExpired) this.failure = undefined;
  }

  /** Returns the back-off. */
  #fail(failure: ServerFailure): number {
    const delay = Math.min(FIRST_BACK_OFF_MS * 2 ** this.#failures++, LONGEST_BACK_OFF_MS);
    this.failure = failure;
    const { code, reason } = failure;
    if (!(failure instanceof SessionExpired))
      log[code === 'EXITED' ? 'error' : 'warn'](reason, { server: this.#options.server, code });
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (this.#isWanted() && failure.remedy !== 'sign-in') this.start().catch(ignore);
    }, delay).unref();
    this.#options.changed();
    return delay;
  }

  #stopWhenIdle(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (this.#inFlight > 0 || this.#isWanted()) this.#timer?.refresh();
      else
        void this.stop(
          new ServerFailure(
            'STOPPED',
            `Server "${this.#options.server}" was idle and has stopped.`,
            'Try again.',
            'restart',
          ),
        );
    }, this.#options.idleMs()).unref();
  }
}
