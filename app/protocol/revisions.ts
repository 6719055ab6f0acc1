import { asText } from '../../servers/kit/as-text.ts';
import { isObject, type JsonObject, type Params, type Result } from './messages.ts';

/** Revisions up to 2025-11-25 open with `initialize`. From 2026-07-28, each request describes itself. */
export type Era = 'handshake' | 'stateless';

export const STATELESS_REVISION = '2026-07-28';
export const LATEST_HANDSHAKE_REVISION = '2025-11-25';
export const HANDSHAKE_REVISIONS = [LATEST_HANDSHAKE_REVISION, '2025-06-18', '2025-03-26', '2024-11-05'];
export const ALL_REVISIONS = [STATELESS_REVISION, ...HANDSHAKE_REVISIONS];

export const META = {
  version: 'io.modelcontextprotocol/protocolVersion',
  clientInfo: 'io.modelcontextprotocol/clientInfo',
  capabilities: 'io.modelcontextprotocol/clientCapabilities',
  logLevel: 'io.modelcontextprotocol/logLevel',
  serverInfo: 'io.modelcontextprotocol/serverInfo',
  subscriptionId: 'io.modelcontextprotocol/subscriptionId',
} as const;

/** Least severe first. */
export const LOG_LEVELS = ['debug', 'info', 'notice', 'warning', 'error', 'critical', 'alert', 'emergency'];

export function isAtLeast(level: unknown, threshold: string): boolean {
  return LOG_LEVELS.indexOf(asText(level)) >= LOG_LEVELS.indexOf(threshold);
}

/** The lists whose changes a server announces, with their flag in a `subscriptions/listen` filter. */
export const LIST_FLAGS = {
  tools: 'toolsListChanged',
  prompts: 'promptsListChanged',
  resources: 'resourcesListChanged',
} as const;
export type ListName = keyof typeof LIST_FLAGS;
export const LIST_NAMES = Object.keys(LIST_FLAGS) as ListName[];

/** The capability that a client needs for each question that a server can ask. */
export const QUESTION_CAPABILITIES: Record<string, string | undefined> = {
  'elicitation/create': 'elicitation',
  'sampling/createMessage': 'sampling',
  'roots/list': 'roots',
};

export const TASKS_EXTENSION = 'io.modelcontextprotocol/tasks';
/** All that is left of tasks in the stateless era, where they are an extension. */
export const TASKS_EXTENSION_METHODS = ['tasks/get', 'tasks/update', 'tasks/cancel'];

export function needsInput(result: Result): boolean {
  return result.resultType === 'input_required';
}

/** A copy without the given `_meta` keys, and without `_meta` if nothing else was in it. */
export function withoutMeta<T extends Params>(holder: T, keys: readonly string[]): T {
  const meta = holder._meta;
  if (!isObject(meta) || !keys.some((key) => key in meta)) return holder;
  const kept: JsonObject = Object.fromEntries(Object.entries(meta).filter(([key]) => !keys.includes(key)));
  const { _meta, ...rest } = holder;
  return (Object.keys(kept).length > 0 ? { ...rest, _meta: kept } : rest) as T;
}
