import { asText } from '../../../servers/kit/as-text.ts';
import type { Mask } from '../../secrets/mask.ts';
import { type ServerOptions, type ServerSource, serverOptions } from '../../settings/schema.ts';
import { hasForeignTools, isFamily } from '../../upstream/manifests.ts';
import type { Server, ServerState } from '../../upstream/server.ts';
import type { Remedy } from '../../upstream/server-failure.ts';
import type { Parts } from '../context.ts';
import type { Problem } from '../trpc.ts';

const STDERR_LINES = 5;
const shownOptions = serverOptions.omit({ tunings: true });

export interface ServerView extends Omit<ServerOptions, 'tunings'> {
  id: string;
  state: ServerState;
  source: ServerSource;
  /** The keys of its secrets. */
  secrets: string[];
  /** A family's server is set up through its devices. */
  isFamily: boolean;
  /** Its tools' definitions come from outside Patchbay, and are pinned. */
  hasForeignTools: boolean;
  signedIn: boolean;
  /** How many tools clients are offered, or would be if the server were switched on. */
  tools: number;
  withheldTools: number;
  /** Tools that are new or have changed, and wait to be accepted. */
  toolsToReview: number;
  prompts: number;
  resources: number;
  /** What the server says about itself. Null until it has answered once. */
  about: { name: string; version: string; revision: string } | null;
  /** Null while it is not connected. */
  transport: 'stdio' | 'http' | 'sse' | null;
  pids: number[];
  failure: (Problem & { remedy: Remedy; stderr: string[] }) | null;
  warnings: string[];
}

export function serverView(
  server: Server,
  { gateway, secrets, signIns }: Pick<Parts, 'gateway' | 'secrets' | 'signIns'>,
): ServerView {
  const { id, settings, listing, state } = server;
  const { mask } = secrets;
  const transports = server.connections.map(({ channel }) => channel.transport);
  const tools = gateway.inventory.tools().filter((entry) => entry.server === server);
  const { greeting } = listing;
  const said = (value: unknown): string => mask.start(asText(value ?? ''), 200);
  return {
    id,
    state,
    ...shownOptions.parse(settings),
    source: settings.source,
    secrets: settings.secrets,
    isFamily: isFamily(settings),
    hasForeignTools: hasForeignTools(settings),
    signedIn: signIns.isSignedIn(id) && state !== 'needs-sign-in',
    tools: tools.filter(({ enabled, withheld }) => enabled && !withheld).length,
    withheldTools: tools.filter(({ withheld }) => withheld).length,
    toolsToReview: tools.filter(({ review }) => review).length,
    prompts: listing.prompts.length,
    resources: listing.resources.length + listing.resourceTemplates.length,
    about: greeting && {
      name: said(greeting.info.title ?? greeting.info.name),
      version: said(greeting.info.version),
      revision: greeting.revision,
    },
    transport: transports[0]?.kind ?? null,
    pids: transports.flatMap(({ pid }) => pid ?? []),
    failure: failureView(server, mask),
    warnings: listing.warnings.map((warning) => mask.text(warning)),
  };
}

function failureView({ failure, log }: Server, mask: Mask): ServerView['failure'] {
  if (!failure) return null;
  const { code, reason, nextStep, remedy } = failure;
  return { code, reason: mask.text(reason), nextStep, remedy, stderr: log.lastWords(STDERR_LINES) };
}
