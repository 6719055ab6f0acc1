import type { Progress } from '../protocol/definitions.ts';
import type { JsonObject, Params, Result } from '../protocol/messages.ts';
import type { Era } from '../protocol/revisions.ts';

/** One connection of a client. Two windows of one editor are two origins with one client name. */
export interface Origin {
  id: string;
  client: string;
  capabilities: JsonObject;
  /** Puts a server's question to this client. */
  ask(method: string, params: Params, signal: AbortSignal): Promise<Result>;
}

/** Who made a request, and how to reach them while it runs. */
export interface Caller extends Origin {
  /** A stateless caller gets an `input_required` result as it is. For any other, the hub asks and goes on. */
  era: Era;
  signal: AbortSignal;
  /** The token by which the client came in over HTTP. */
  tokenId?: string;
  /** A schedule or a trigger calls in the client's name. */
  isAutomatic?: boolean;
  /** The call's device comes from a saved workflow, so it is not the one that the client last named. */
  hasStoredDevice?: boolean;
  /** The call's id in the log. */
  callId?: number;
  /** The ids of the workflows' calls that this one is a step of. */
  withinCalls?: number[];
  /** The level that the client asked for, if it did. */
  logLevel?: string;
  progress?(progress: Progress): void;
  log?(params: Params): void;
}

/** Every question that some client might answer. A shared server is told of these, since it serves them all. */
export const ALL_QUESTIONS: JsonObject = { elicitation: { form: {}, url: {} }, sampling: { tools: {} } };

/** The hub's own requests, such as listing, which no person stands behind. */
export const HUB_ORIGIN: Origin = {
  id: 'hub',
  client: 'patchbay',
  capabilities: { ...ALL_QUESTIONS, roots: { listChanged: true } },
  ask: async (method) => {
    if (method === 'roots/list') return { roots: [] };
    throw new Error('No client is there to answer.');
  },
};

export function hubCaller(signal: AbortSignal = new AbortController().signal): Caller {
  return { ...HUB_ORIGIN, era: 'handshake', signal };
}
