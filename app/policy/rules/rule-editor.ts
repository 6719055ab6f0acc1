import { randomBytes } from 'node:crypto';
import { UserError } from '../../errors.ts';
import type { SettingsStore } from '../../settings/settings-store.ts';
import { matchesGlob } from './glob.ts';
import { isOwnRule, type Subject } from './rules.ts';
import { type Action, type Policy, READ_ONLY_ROLE, type Rule } from './schema.ts';

/** Several of these can cover the same tools. A rule of another kind replaces the one that it repeats. */
const ADDITIVE: Rule['kind'][] = ['note', 'mask'];

/** Changes rules, roles, and what each client is. */
export class RuleEditor {
  readonly #settings: SettingsStore;

  constructor(settings: SettingsStore) {
    this.#settings = settings;
  }

  get roles(): string[] {
    return [READ_ONLY_ROLE, ...this.#settings.current.policy.roles];
  }

  /** A rule with the id of another takes its place. */
  save(given: Rule): Rule {
    this.#checkRole(given.role);
    const rule = { ...given, id: given.id || newId() };
    this.#edit((policy) => {
      policy.rules = [...policy.rules.filter((old) => !isOutdatedBy(old, rule)), rule];
    });
    return rule;
  }

  /** Gives each tool a permission of its own, in one change. With null, wider rules decide for it again. */
  permit(tools: Subject[], action: Action | null, client: string | undefined): void {
    this.#edit((policy) => {
      for (const tool of tools) {
        policy.rules = policy.rules.filter((old) => !isOwnRule(old, tool, client));
        if (!action) continue;
        const rule: Rule = { id: newId(), kind: 'permit', tools: tool.baseName, client, action };
        policy.rules = [...policy.rules.filter((old) => old.kind !== 'grant' || !isOutdatedBy(old, rule)), rule];
      }
    });
  }

  remove(id: string): Rule {
    const rule = this.#settings.current.policy.rules.find((each) => each.id === id);
    if (!rule) throw new UserError('UNKNOWN_RULE', `There is no rule "${id}".`, 'See "patchbay rules".');
    this.#edit((policy) => {
      policy.rules = policy.rules.filter((each) => each.id !== id);
    });
    return rule;
  }

  addRole(name: string): void {
    if (!this.roles.includes(name)) this.#edit(({ roles }) => roles.push(name));
  }

  /** Its rules go with it. One that a client has is kept, since that client would gain rights unnoticed. */
  removeRole(name: string): void {
    this.#checkRole(name);
    const member = this.#settings.current.policy.clients.find(({ role }) => role === name);
    if (name === READ_ONLY_ROLE)
      throw new UserError(
        'ROLE_IN_USE',
        `The role "${name}" comes with Patchbay.`,
        'It does nothing until a client has it.',
      );
    if (member)
      throw new UserError(
        'ROLE_IN_USE',
        `The client "${member.name}" has the role "${name}".`,
        'Give it another role first.',
      );
    this.#edit((policy) => {
      policy.roles = policy.roles.filter((role) => role !== name);
      policy.rules = policy.rules.filter(({ role }) => role !== name);
    });
  }

  /** A role of null takes the client's away. */
  setClient(name: string, { role, searchMode }: { role?: string | null; searchMode?: boolean }): void {
    this.#checkRole(role ?? undefined);
    this.#edit((policy) => {
      const before = policy.clients.find((client) => client.name === name);
      const after = {
        ...before,
        name,
        role: role === undefined ? before?.role : (role ?? undefined),
        searchMode: searchMode ?? before?.searchMode ?? false,
      };
      policy.clients = [
        ...policy.clients.filter((client) => client !== before),
        ...(after.role || after.searchMode ? [after] : []),
      ];
    });
  }

  #checkRole(role: string | undefined): void {
    if (role === undefined || this.roles.includes(role)) return;
    throw new UserError(
      'UNKNOWN_ROLE',
      `There is no role "${role}".`,
      `Choose from: ${this.roles.join(', ')}. Or add it with "patchbay roles --add".`,
    );
  }

  #edit(change: (policy: Policy) => unknown): void {
    this.#settings.update(({ policy }) => change(policy));
  }
}

function newId(): string {
  return randomBytes(4).toString('hex');
}

function isOutdatedBy(old: Rule, rule: Rule): boolean {
  if (old.id === rule.id) return true;
  if (old.kind === 'grant' && old.until && Date.parse(old.until) <= Date.now()) return true;
  // Whoever sets a tool to ask again means to be asked.
  if (old.kind === 'grant' && rule.kind === 'permit' && rule.action !== 'allow') {
    return (
      (rule.client ?? old.client) === old.client &&
      (rule.server ?? old.server) === old.server &&
      matchesGlob(rule.tools, old.tools)
    );
  }
  const scopeOf = ({ kind, tools, server, client, role, ...rest }: Rule): string =>
    JSON.stringify([kind, tools, server, client, role, 'when' in rest ? rest.when : null]);
  return !ADDITIVE.includes(rule.kind) && scopeOf(old) === scopeOf(rule);
}
