import { adapters } from '../clients/adapters/all.ts';
import { estimateTokens } from '../gateway/inventory/estimate-tokens.ts';
import { COUNT_RULES } from './rules/counts.ts';
import { NAME_RULES } from './rules/names.ts';
import { type Definitions, type Level, nameOf, type Place } from './rules/rule.ts';
import { SCHEMA_RULES } from './rules/schemas.ts';
import { WORDING_RULES } from './rules/wording.ts';

const LEVELS: Level[] = ['rejected', 'cut', 'missing', 'note'];
const RULES = [...NAME_RULES, ...SCHEMA_RULES, ...COUNT_RULES, ...WORDING_RULES].toSorted(
  (one, other) => LEVELS.indexOf(one.level) - LEVELS.indexOf(other.level),
);

export interface Finding {
  rule: string;
  level: Level;
  /** Empty where all or most clients object. */
  clients: { id: string; name: string }[];
  problem: string;
  fix: string;
  places: Place[];
}

export interface CheckReport {
  server: string;
  /** False when some client would reject a tool. */
  passed: boolean;
  /** The worst first. */
  findings: Finding[];
  /** What is worth knowing, and no fault. */
  notes: Finding[];
  /** The dearest first. */
  tools: { name: string; estimatedTokens: number }[];
  estimatedTokens: number;
}

/** With `clients`, what only other clients object to is left out. */
export function checkDefinitions(definitions: Definitions, clients: string[] = []): CheckReport {
  const applies = (ids: string[]): boolean =>
    clients.length === 0 || ids.length === 0 || ids.some((id) => clients.includes(id));
  const found = RULES.filter((rule) => applies(rule.clients))
    .map(
      ({ id: rule, level, clients: ids, problem, fix, find }): Finding => ({
        rule,
        level,
        clients: adapters.filter(({ id }) => ids.includes(id)).map(({ id, name }) => ({ id, name })),
        problem,
        fix,
        places: find(definitions),
      }),
    )
    .filter(({ places }) => places.length > 0);
  const tools = definitions.tools
    .map((tool) => ({ name: nameOf(tool), estimatedTokens: estimateTokens(tool) }))
    .sort((one, other) => other.estimatedTokens - one.estimatedTokens);
  return {
    server: definitions.server,
    passed: found.every(({ level }) => level !== 'rejected'),
    findings: found.filter(({ level }) => level !== 'note'),
    notes: found.filter(({ level }) => level === 'note'),
    tools,
    estimatedTokens: tools.reduce((sum, tool) => sum + tool.estimatedTokens, 0),
  };
}
