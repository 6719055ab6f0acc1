import {
  ErrorCode,
  type JsonObject,
  type Message,
  methodNotFound,
  type Notification,
  type Params,
  type Result,
  RpcError,
} from '../protocol/messages.ts';
import { type Era, QUESTION_CAPABILITIES } from '../protocol/revisions.ts';
import { ALL_QUESTIONS, type Caller, type Origin } from './caller.ts';
import { Channel, type ChannelHandlers } from './channel.ts';
import { Connection } from './connection.ts';
import { negotiate } from './negotiate.ts';
import { ServerFailure } from './server-failure.ts';
import { HttpFailure } from './transports/remote.ts';
import type { OpenTransport } from './transports/transport.ts';

const START_TIMEOUT_MS = 120_000;

export interface Route {
  open: OpenTransport;
  /** For a URL that turns out not to speak Streamable HTTP. */
  fallback?: OpenTransport;
  /** It is known to answer the probe, so an exit at its start is not tried again with a handshake. */
  takesProbe?: boolean;
  /** A start is not timed out while its package is being fetched. */
  isDownloading?(): boolean;
}

export interface ConnectOptions {
  server: string;
  route: Route;
  knownEra: Era | undefined;
  /** The one client that this connection serves. Absent when it is shared. */
  owner: Origin | undefined;
  signal: AbortSignal;
  /** For a question whose cause is unknown. */
  askPerson(method: string, params: Params, signal: AbortSignal): Promise<Result>;
  notification(notification: Notification, caller?: Caller): void;
  noise(text: string): void;
  traffic(direction: 'in' | 'out', message: Message | string): void;
  /** Only for a connection that was handed out. */
  lost(connection: Connection, failure: ServerFailure): void;
}

/** Starts or reaches a server, finds its transport and era, and returns once it can take requests. */
export async function connect(options: ConnectOptions): Promise<Connection> {
  const { route, knownEra } = options;
  try {
    return await attempt(options, route.open, knownEra);
  } catch (error) {
    if (route.fallback && error instanceof HttpFailure && [400, 404, 405].includes(error.status)) {
      return attempt(options, route.fallback, 'handshake');
    }
    if (error instanceof DiedOnProbe) return attempt(options, route.open, 'handshake');
    throw error;
  }
}

/** Some older servers exit when their first message is not `initialize`. */
class DiedOnProbe extends Error {}

async function attempt(options: ConnectOptions, open: OpenTransport, knownEra: Era | undefined): Promise<Connection> {
  const { server, owner, signal } = options;
  signal.throwIfAborted();
  let connection: Connection | undefined;
  let sentHandshake = false;
  const handlers: ChannelHandlers = {
    ...options,
    question: ({ method, params = {} }, caller, withdrawn) => answer(options, caller, method, params, withdrawn),
    lost: (failure) => connection && options.lost(connection, failure),
    traffic(direction, message) {
      sentHandshake ||= typeof message !== 'string' && 'method' in message && message.method === 'initialize';
      options.traffic(direction, message);
    },
  };
  const capabilitiesFor = (caller?: Caller): JsonObject => {
    // A stateless client can declare more with each request, but a handshake happens only once.
    if (!caller && isStateless(owner)) return { ...ALL_QUESTIONS, ...owner?.capabilities };
    if (owner) return (caller ?? owner).capabilities;
    const { roots: _onlyPerClient, ...shared } = caller?.capabilities ?? ALL_QUESTIONS;
    return shared;
  };

  const channel = await Channel.open(open, handlers);
  const abort = (): unknown => channel.close(signal.reason);
  const timer = setInterval(
    () => options.route.isDownloading?.() || channel.close(startTimedOut(server)),
    START_TIMEOUT_MS,
  );
  signal.addEventListener('abort', abort);
  try {
    signal.throwIfAborted();
    const greeting = await negotiate(server, channel, capabilitiesFor(), knownEra);
    const ready = new Connection(channel, greeting, {
      server,
      capabilitiesFor,
      ask: (caller, method, params) => answer(options, caller, method, params, caller.signal),
      notification: options.notification,
    });
    await ready.watchLists();
    if (channel.ended) throw channel.ended;
    connection = ready;
    return ready;
  } catch (error) {
    const mayBeOld = !options.route.takesProbe && knownEra !== 'handshake';
    const diedOnProbe = channel.ended?.code === 'EXITED' && !sentHandshake && mayBeOld;
    await channel.close(startTimedOut(server));
    throw diedOnProbe ? new DiedOnProbe() : error;
  } finally {
    clearInterval(timer);
    signal.removeEventListener('abort', abort);
  }
}

/** A question goes to the client that caused it, or else to the person. It never goes to a bystander. */
async function answer(
  { server, owner, askPerson }: ConnectOptions,
  caller: Caller | undefined,
  method: string,
  params: Params,
  signal: AbortSignal,
): Promise<Result> {
  if (method === 'ping') return {};
  // Only a per-client server is told that its client runs tasks, and only there is it clear whose they are.
  const capability = owner && method.startsWith('tasks/') ? 'tasks' : QUESTION_CAPABILITIES[method];
  if (!capability) throw methodNotFound(method);
  if (capability === 'roots' && !owner) {
    throw new RpcError(
      ErrorCode.methodNotFound,
      `Server "${server}" is shared, so it gets no roots. Set it to run per client in Patchbay.`,
    );
  }
  const origin = caller ?? owner;
  if (!origin) return askPerson(method, params, signal);
  if (!origin.capabilities[capability]) {
    const message = `Server "${server}" needs ${capability}, which the client "${origin.client}" does not support.`;
    // A server tends to fail its call with the error that it got, so this one is in the client's own terms.
    if (!isStateless(origin)) throw new RpcError(ErrorCode.methodNotFound, message);
    throw new RpcError(ErrorCode.missingCapability, message, { requiredCapabilities: { [capability]: {} } });
  }
  return origin.ask(method, params, caller ? AbortSignal.any([signal, caller.signal]) : signal);
}

function isStateless(origin: Origin | Caller | undefined): boolean {
  return origin !== undefined && 'era' in origin && origin.era === 'stateless';
}

function startTimedOut(server: string): ServerFailure {
  const reason = `Server "${server}" did not answer within ${START_TIMEOUT_MS / 1000} seconds of starting.`;
  return new ServerFailure('START_TIMED_OUT', reason, 'Edit the server and check that it is an MCP server.', 'edit');
}
