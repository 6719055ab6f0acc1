import type { Usage } from '../../activity/call-log.ts';
import { estimateTokens } from '../../gateway/inventory/estimate-tokens.ts';
import { isOffered, type ToolEntry } from '../../gateway/inventory/view.ts';
import { describeRule } from '../../policy/rules/describe.ts';
import { type Decision, isOwnRule } from '../../policy/rules/rules.ts';
import type { Tool } from '../../protocol/definitions.ts';
import type { ToolTuning } from '../../settings/tuning.ts';
import { OwnServer } from '../../upstream/own-server.ts';
import type { Parts } from '../context.ts';

/** As the server's own annotations claim. A tool with none is `unknown`. */
export type Risk = 'read-only' | 'changes' | 'destructive' | 'unknown';

export interface ToolView {
  /** As clients see it. */
  name: string;
  /** Its name before any renaming. */
  baseName: string;
  server: string;
  /** Under the server's own name for it. */
  definition: Tool;
  /** The person's changes, and the definition without them. Null where there are none. */
  tuning: ToolTuning | null;
  untuned: Tool | null;
  /** Set until the person has accepted it. */
  review: 'new' | 'changed' | null;
  /** For a call without arguments. Rules with a condition may decide otherwise. */
  permission: Decision;
  /** The rules with a condition that cover it, in words. */
  conditions: string[];
  /** Whether a rule names just this tool, for just this client or for everyone. */
  hasOwnRule: boolean;
  /** Patchbay answers it itself. */
  isOwn: boolean;
  risk: Risk;
  /** It cannot be switched off, and no rule holds it up. */
  isStop: boolean;
  /** The tool's own switch. */
  enabled: boolean;
  /** False too when its server is off, or it is withheld or blocked. */
  offered: boolean;
  withheld: string | null;
  repairs: string[];
  estimatedTokens: number;
  uses: number;
  lastUsedAt: string | null;
}

export function toolView(
  entry: ToolEntry,
  usage: Usage | undefined,
  client: string,
  { secrets: { mask }, rules }: Pick<Parts, 'secrets' | 'rules'>,
): ToolView {
  const { name, server, definition, enabled, withheld = null, repairs } = entry;
  const permits = rules.covering('permit', client, entry);
  return {
    name,
    baseName: entry.baseName,
    server: server.id,
    definition: mask.value(definition),
    tuning: entry.tuning ?? null,
    untuned: entry.untuned === definition ? null : mask.value(entry.untuned),
    review: entry.review?.kind ?? null,
    permission: rules.decide(client, entry, {}),
    conditions: permits.filter(({ when }) => when).map(describeRule),
    hasOwnRule: permits.some((rule) => isOwnRule(rule, entry, client || undefined)),
    isOwn: server instanceof OwnServer,
    risk: riskOf(definition),
    isStop: entry.isStop,
    enabled,
    offered: isOffered(entry) && rules.isListed(client, entry),
    withheld,
    repairs,
    estimatedTokens: estimateTokens({ ...definition, name }),
    uses: usage?.calls ?? 0,
    lastUsedAt: usage?.lastAt ?? null,
  };
}

function riskOf({ annotations = {} }: Tool): Risk {
  const { readOnlyHint, destructiveHint } = annotations;
  if (readOnlyHint) return 'read-only';
  if (destructiveHint) return 'destructive';
  return readOnlyHint === false || destructiveHint === false ? 'changes' : 'unknown';
}
