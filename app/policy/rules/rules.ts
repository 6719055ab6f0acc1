import { holds, parseCondition } from './condition.ts';
import { describeRule } from './describe.ts';
import { matchesGlob } from './glob.ts';
import { type Action, type Policy, READ_ONLY_ROLE, type Rule, type RuleOf } from './schema.ts';

const STRICTNESS: Action[] = ['allow', 'ask', 'block'];

export const BY_OWN_DEFAULT = "the tool's own default";

/** What rules need to know of a tool. */
export interface Subject {
  name: string;
  /** Its name before any renaming. Rules for that name go on applying. */
  baseName: string;
  server: { id: string };
  isReadOnly: boolean;
  /** Its bundled manifest says to ask. */
  asksByDefault: boolean;
  /** Its bundled manifest marks it as making a device safe, so nothing may hold it up. */
  isStop: boolean;
}

export interface Decision {
  action: Action;
  /** The rule that decided, in words. */
  by: string;
  ruleId?: string;
}

type Permit = RuleOf<'permit'>;

/** Answers what the person's rules say. It reads the settings at each question, so a change is in force at once. */
export class Rules {
  readonly #settings: { current: { policy: Policy } };

  constructor(settings: { current: { policy: Policy } }) {
    this.#settings = settings;
  }

  get policy(): Policy {
    return this.#settings.current.policy;
  }

  accessOf(client: string): { role?: string; searchMode: boolean } {
    return this.policy.clients.find(({ name }) => name === client) ?? { searchMode: false };
  }

  /** The rules of one kind that cover this client's use of a tool. */
  covering<Kind extends Rule['kind']>(kind: Kind, client: string, tool: Subject): RuleOf<Kind>[] {
    return this.#forClient(kind, client).filter((rule) => covers(rule, tool));
  }

  /** Those that cover all of a server, and so also its resources and prompts. */
  coveringServer<Kind extends Rule['kind']>(kind: Kind, client: string, id: string): RuleOf<Kind>[] {
    const prefix = `${id.replaceAll('-', '_')}_`;
    return this.#forClient(kind, client).filter(
      ({ server, tools }) => isSameId(server, id) && tools.endsWith('*') && matchesGlob(tools, prefix),
    );
  }

  decide(client: string, tool: Subject, given: unknown): Decision {
    const decision = this.#decide(
      client,
      tool,
      ({ when, action }) => !when || holds(parseCondition(when), given, action !== 'allow'),
    );
    const grant =
      decision.action === 'ask' &&
      this.covering('grant', client, tool).find(({ until }) => !until || Date.parse(until) > Date.now());
    return grant ? { action: 'allow', by: `the rule "${describeRule(grant)}"`, ruleId: grant.id } : decision;
  }

  /** A tool stays in a client's list if some arguments would get past the rules. */
  isListed(client: string, tool: Subject): boolean {
    return this.#decide(client, tool, ({ when, action }) => !when || action !== 'block').action !== 'block';
  }

  /** For a server's resources, prompts and instructions. */
  isServerBlocked(client: string, id: string): boolean {
    const [rule] = this.coveringServer('permit', client, id)
      .filter(({ when }) => !when)
      .sort(byPrecedence);
    return (rule?.action ?? this.policy.default) === 'block';
  }

  #decide(client: string, tool: Subject, applies: (rule: Permit) => boolean): Decision {
    if (tool.isStop) return { action: 'allow', by: 'its being a stop, which nothing holds up' };
    const [rule] = this.covering('permit', client, tool).filter(applies).sort(byPrecedence);
    // The role's own block comes after rules for that role or client, and before rules for everyone.
    if (!tool.isReadOnly && !rule?.client && !rule?.role && this.accessOf(client).role === READ_ONLY_ROLE) {
      return { action: 'block', by: `the role "${READ_ONLY_ROLE}", since the tool is not marked read-only` };
    }
    if (rule) return { action: rule.action, by: `the rule "${describeRule(rule)}"`, ruleId: rule.id };
    if (tool.asksByDefault && this.policy.default === 'allow') return { action: 'ask', by: BY_OWN_DEFAULT };
    return { action: this.policy.default, by: 'the default' };
  }

  #forClient<Kind extends Rule['kind']>(kind: Kind, client: string): RuleOf<Kind>[] {
    const { rules } = this.policy;
    const role = rules.length > 0 ? this.accessOf(client).role : undefined;
    return rules.filter(
      (rule): rule is RuleOf<Kind> =>
        rule.kind === kind && (rule.client ?? client) === client && (rule.role ?? role) === role,
    );
  }
}

/** A permission for this one tool, whatever its arguments, and for this one client or else for everyone. */
export function isOwnRule(rule: Rule, tool: Subject, client: string | undefined): boolean {
  if (rule.kind !== 'permit' || rule.when || rule.role || rule.client !== client) return false;
  return isSameId(rule.server, tool.server.id) && [tool.name, tool.baseName].some((name) => isSameId(rule.tools, name));
}

export function covers({ server, tools }: Pick<Rule, 'server' | 'tools'>, tool: Subject): boolean {
  return isSameId(server, tool.server.id) && (matchesGlob(tools, tool.name) || matchesGlob(tools, tool.baseName));
}

function isSameId(named: string | undefined, id: string): boolean {
  return named === undefined || named.toLowerCase() === id.toLowerCase();
}

/** The narrower rule wins: by whom it is for, then by having a condition, then by its tools. A tie goes to the stricter. */
function byPrecedence(one: Permit, other: Permit): number {
  const rank = ({ client, role, when, tools, server, action }: Permit): number[] => [
    client ? 2 : role ? 1 : 0,
    when ? 1 : 0,
    /^\w+$/.test(tools) ? 1 : 0,
    Math.max(
      tools.replace(/\{.*?\}|\[.*?\]|[*?]/g, '').length,
      server ? server.length + 1 + (tools === '*' ? 0 : 1) : 0,
    ),
    STRICTNESS.indexOf(action),
  ];
  const [first, second] = [rank(one), rank(other)];
  return second.map((value, index) => value - (first[index] ?? 0)).find((difference) => difference !== 0) ?? 0;
}
