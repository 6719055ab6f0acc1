import { IDENTITY } from '../identity.ts';
import {
  ErrorCode,
  isObject,
  type JsonObject,
  methodNotFound,
  objectOf,
  type Params,
  type Result,
  RpcError,
} from '../protocol/messages.ts';
import {
  ALL_REVISIONS,
  LOG_LEVELS,
  META,
  needsInput,
  STATELESS_REVISION,
  TASKS_EXTENSION,
  TASKS_EXTENSION_METHODS,
  withoutMeta,
} from '../protocol/revisions.ts';
import { LIST_METHODS } from './router.ts';

// The differences between the two eras that a client can see.

const ENVELOPE_KEYS = [META.version, META.clientInfo, META.capabilities, META.logLevel, 'progressToken'];

/** A stateless request that does not describe itself properly. */
class BadEnvelope extends RpcError {}

export function isStateless(method: string, params: Params): boolean {
  return method === 'server/discover' || (isObject(params._meta) && META.version in params._meta);
}

export function readEnvelope(params: Params): { capabilities: JsonObject; logLevel?: string } {
  const {
    [META.version]: requested,
    [META.capabilities]: capabilities,
    [META.logLevel]: logLevel,
  } = objectOf(params._meta);
  if (typeof requested !== 'string' || !isObject(capabilities)) {
    throw new BadEnvelope(ErrorCode.invalidParams, `"_meta" must hold ${META.version} and ${META.capabilities}.`);
  }
  if (requested !== STATELESS_REVISION) {
    throw new BadEnvelope(ErrorCode.unsupportedVersion, 'Unsupported protocol version', {
      supported: ALL_REVISIONS,
      requested,
    });
  }
  return { capabilities, logLevel: logLevel === undefined ? undefined : checkLogLevel(logLevel) };
}

export function checkLogLevel(level: unknown): string {
  if (typeof level === 'string' && LOG_LEVELS.includes(level)) return level;
  throw new RpcError(ErrorCode.invalidParams, `The log level must be one of: ${LOG_LEVELS.join(', ')}.`);
}

/** In the stateless era, tasks are an extension with fewer methods, which a client must declare. */
export function checkTaskRequest(method: string, capabilities: JsonObject): void {
  if (!TASKS_EXTENSION_METHODS.includes(method)) throw methodNotFound(method);
  if (TASKS_EXTENSION in objectOf(capabilities.extensions)) return;
  throw new RpcError(ErrorCode.missingCapability, `${method} needs the extension ${TASKS_EXTENSION}.`, {
    requiredCapabilities: { extensions: { [TASKS_EXTENSION]: {} } },
  });
}

/** What is left concerns the server. The hub writes its own envelope and progress token. */
export function withoutEnvelope(params: Params): Params {
  return withoutMeta(params, ENVELOPE_KEYS);
}

export function forStatelessClient(method: string, result: Result): Result {
  if (needsInput(result)) return result;
  const isOwn = method === 'server/discover' || Object.hasOwn(LIST_METHODS, method);
  // Lists differ by client and change at a switch, so nothing is promised fresh unless its server said so.
  const caching = (isOwn || method === 'resources/read') && { ttlMs: 0, cacheScope: 'private' };
  return { resultType: 'complete', ...caching, ...result, ...(isOwn && { _meta: { [META.serverInfo]: IDENTITY } }) };
}

export function forHandshakeClient(result: Result): Result {
  if (!('resultType' in result)) return result;
  const { resultType: _type, ttlMs: _ttl, cacheScope: _scope, ...rest } = withoutMeta(result, [META.serverInfo]);
  if (!('structuredContent' in rest) || isObject(rest.structuredContent)) return rest;
  // Only the stateless era allows structured content that is not an object.
  const { structuredContent, ...plain } = rest;
  const hasContent = Array.isArray(plain.content) && plain.content.length > 0;
  return hasContent ? plain : { ...plain, content: [{ type: 'text', text: JSON.stringify(structuredContent) }] };
}

/** Resource links came with 2025-06-18, and an earlier client rejects a whole result over one. */
export function withLinksAsText(result: Result): Result {
  if (!Array.isArray(result.content)) return result;
  const content = result.content.map((block: unknown) => {
    const { type, name, uri } = objectOf(block);
    return type === 'resource_link' ? { type: 'text', text: `The resource "${name}" is at ${uri}` } : block;
  });
  return { ...result, content };
}

/** Two errors of the earlier era have another form now. Throws, unless that form is a result. */
export function recoverForStatelessClient(error: unknown): Result {
  if (!(error instanceof RpcError)) throw error;
  if (error.code === ErrorCode.resourceNotFound) throw new RpcError(ErrorCode.invalidParams, error.message, error.data);
  const { elicitations } = objectOf(error.data);
  if (error.code !== ErrorCode.urlElicitationRequired || !Array.isArray(elicitations)) throw error;
  const requests = elicitations.map((params, index) => [`link${index + 1}`, { method: 'elicitation/create', params }]);
  return { resultType: 'input_required', inputRequests: Object.fromEntries(requests) };
}
