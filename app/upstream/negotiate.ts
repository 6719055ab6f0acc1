import { asText } from '../../servers/kit/as-text.ts';
import { IDENTITY } from '../identity.ts';
import { ErrorCode, type JsonObject, objectOf, type Result, RpcError } from '../protocol/messages.ts';
import {
  type Era,
  HANDSHAKE_REVISIONS,
  LATEST_HANDSHAKE_REVISION,
  META,
  STATELESS_REVISION,
} from '../protocol/revisions.ts';
import { atMost, ignore } from '../waiting.ts';
import type { Channel } from './channel.ts';
import { ServerFailure } from './server-failure.ts';
import { HttpFailure } from './transports/remote.ts';

/** Some servers stay silent on a method that they do not know. */
const PROBE_PATIENCE_MS = 2000;

/** What a server says about itself. */
export interface Greeting {
  era: Era;
  /** The era to try first next time. */
  preferredEra: Era;
  revision: string;
  info: JsonObject;
  capabilities: JsonObject;
  instructions?: string;
}

export function envelope(capabilities: JsonObject): JsonObject {
  return { [META.version]: STATELESS_REVISION, [META.clientInfo]: IDENTITY, [META.capabilities]: capabilities };
}

/** Finds the server's era. Stateless is preferred, because there every question names the request it belongs to. */
export async function negotiate(
  server: string,
  channel: Channel,
  capabilities: JsonObject,
  knownEra: Era | undefined,
): Promise<Greeting> {
  const handshake = (): Promise<Greeting> => initialize(server, channel, capabilities);
  if (knownEra === 'handshake' || channel.transport.kind === 'sse') {
    return handshake().catch(
      async (error) => (isRefusal(error) && (await discover(channel, capabilities))) || Promise.reject(error),
    );
  }
  const probe = discover(channel, capabilities);
  const settled = probe.then((greeting) => ({ greeting }));
  const isQuick = knownEra === undefined && channel.transport.kind === 'stdio';
  const outcome = await atMost(isQuick ? PROBE_PATIENCE_MS : 5 * PROBE_PATIENCE_MS, settled);
  if (outcome) return outcome.greeting ?? handshake();

  // Silent, or only slow to start? A handshake sent behind the probe finds out.
  const late = settled.catch(ignore);
  try {
    const greeting = await handshake();
    return (await atMost(0, late))?.greeting ? { ...greeting, preferredEra: 'stateless' } : greeting;
  } catch (error) {
    return (isRefusal(error) && (await atMost(PROBE_PATIENCE_MS, late))?.greeting) || Promise.reject(error);
  }
}

function isRefusal(error: unknown): boolean {
  return error instanceof RpcError || (error instanceof HttpFailure && ![401, 403, 429].includes(error.status));
}

/** Gives undefined for a server of the other era. */
async function discover(channel: Channel, capabilities: JsonObject, isLastTry = false): Promise<Greeting | undefined> {
  let result: Result;
  try {
    result = await channel.request('server/discover', { _meta: envelope(capabilities) });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const invitesRetry =
      error instanceof RpcError &&
      error.code === ErrorCode.unsupportedVersion &&
      offers(objectOf(error.data).supported);
    return invitesRetry && !isLastTry ? discover(channel, capabilities, true) : undefined;
  }
  if (!offers(result.supportedVersions)) return undefined;
  return greeting('stateless', STATELESS_REVISION, result._meta?.[META.serverInfo] ?? result.serverInfo, result);
}

function offers(revisions: unknown): boolean {
  return Array.isArray(revisions) && revisions.includes(STATELESS_REVISION);
}

async function initialize(server: string, channel: Channel, capabilities: JsonObject): Promise<Greeting> {
  const result = await channel.request('initialize', {
    protocolVersion: LATEST_HANDSHAKE_REVISION,
    capabilities,
    clientInfo: IDENTITY,
  });
  const revision = asText(result.protocolVersion);
  if (revision === STATELESS_REVISION) return greeting('stateless', revision, result.serverInfo, result);
  // The 2024-10-07 draft differs from the first revision in nothing that a relay sees.
  if (![...HANDSHAKE_REVISIONS, '2024-10-07'].includes(revision)) {
    const reason = `Server "${server}" speaks MCP revision ${revision.slice(0, 40)}, which Patchbay does not know.`;
    throw new ServerFailure('UNKNOWN_REVISION', reason, 'Update Patchbay or the server.', 'edit');
  }
  channel.revision = revision;
  await channel.notify('notifications/initialized');
  return greeting('handshake', revision, result.serverInfo, result);
}

function greeting(era: Era, revision: string, info: unknown, { capabilities, instructions }: Result): Greeting {
  return {
    era,
    preferredEra: era,
    revision,
    info: objectOf(info),
    capabilities: objectOf(capabilities),
    instructions: typeof instructions === 'string' ? instructions : undefined,
  };
}
