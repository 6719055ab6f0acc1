import { randomBytes } from 'node:crypto';
import { UserError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { JsonObject } from '../protocol/messages.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import { listed } from './check-arguments.ts';
import { withHiddenKept } from './hidden-arguments.ts';
import type { Readings } from './readings.ts';
import { isFinished, type Owner, type Rule, type When } from './rule.ts';
import type { RuleStore } from './rule-store.ts';
import type { Runner } from './runner.ts';
import type { Targets } from './targets.ts';
import { readTiming, type Timing } from './timing.ts';

const FINISHED_KEPT = 50;

export interface Request {
  tool: string;
  arguments: JsonObject;
  when: Timing;
}

interface EditorParts {
  store: RuleStore;
  targets: Targets;
  readings: Readings;
  runner: Runner;
  secrets: SecretStore;
}

/** Creates, changes and cancels rules. What it refuses leaves everything as it was. */
export class Editor {
  readonly #parts: EditorParts;

  constructor(parts: EditorParts) {
    this.#parts = parts;
  }

  /** With `client`, only among that client's own. */
  get(id: string, client?: string): Rule {
    const rules = this.#parts.store.read().filter((rule) => client === undefined || rule.client === client);
    const found = rules.find((rule) => rule.id === id.trim());
    if (found) return found;
    const ids = listed(rules.filter((rule) => !isFinished(rule)).map((rule) => rule.id));
    throw new UserError(
      'UNKNOWN_SCHEDULE',
      `${client === undefined ? 'There is' : 'This client has'} no schedule or trigger ${JSON.stringify(id)}.`,
      (ids ? `Choose from: ${ids}.` : 'There is none to choose.') +
        (client === undefined ? '' : " Only the user can cancel another client's, in Patchbay."),
    );
  }

  async create(owner: Owner, request: Request): Promise<Rule> {
    const createdAt = new Date().toISOString();
    const checked = await this.#check(owner.client, request);
    const id = randomBytes(4).toString('hex');
    const rule = { id, ...owner, createdAt, enabled: true, ...checked, held: this.#holds(checked.when) };
    this.#parts.store.update((rules) => {
      if (
        rules.filter((each) => each.client === owner.client && !isFinished(each)).length >= LIMITS.schedulesPerClient
      ) {
        const reason = `A client is limited to ${LIMITS.schedulesPerClient} schedules and triggers.`;
        throw new UserError('TOO_MANY_SCHEDULES', reason, 'Cancel some first.');
      }
      const oldest = rules.filter(isFinished).slice(0, -FINISHED_KEPT);
      return [...rules.filter((each) => !oldest.includes(each)), rule];
    });
    return rule;
  }

  /** It stays its client's, and is checked against what that client may do. */
  async change(id: string, request: Request): Promise<Rule> {
    const { client, target } = this.get(id);
    const given = withHiddenKept(request.arguments, target.arguments, this.#parts.secrets.mask);
    const checked = await this.#check(client, { ...request, arguments: given });
    return this.#replace(id, 'Its schedule or trigger was changed.', (rule) =>
      occasionOf(rule.when) === occasionOf(checked.when)
        ? { ...rule, when: checked.when, target: checked.target }
        : { ...rule, ...checked, held: this.#holds(checked.when) },
    );
  }

  /** What fell due while it was off is not made up for. */
  switch(id: string, enabled: boolean): Rule {
    const found = this.get(id);
    if (found.enabled === enabled) return found;
    const reason = `Its schedule or trigger was switched ${enabled ? 'on' : 'off'}.`;
    if (!enabled) return this.#replace(id, reason, (rule) => ({ ...rule, enabled }));
    if (!this.#parts.targets.hasLiveToken(found))
      throw new UserError('TOKEN_ENDED', 'The token that made it was revoked, or has expired.', 'Create it again.');
    if (found.when.type === 'once' && Date.parse(found.when.at) <= Date.now())
      throw new UserError('TIME_IN_PAST', 'Its time has passed.', 'Give it a new time first.');
    const handledUntil = new Date().toISOString();
    return this.#replace(id, reason, (rule) => ({ ...rule, enabled, handledUntil, held: this.#holds(rule.when) }));
  }

  cancel(id: string, client?: string): Rule {
    const rule = this.get(id, client);
    this.#parts.store.update((rules) => rules.filter((each) => each.id !== rule.id));
    this.#parts.runner.cancel(rule.id, 'Its schedule or trigger was cancelled.');
    return rule;
  }

  async #check(client: string, request: Request): Promise<Pick<Rule, 'when' | 'target' | 'handledUntil'>> {
    const { targets, readings } = this.#parts;
    // Taken first, so that a time which passes during the checks is still due.
    const handledUntil = new Date().toISOString();
    const when = readTiming(request.when, client, readings);
    const watched = when.type === 'trigger' ? when.device : undefined;
    return { when, handledUntil, target: await targets.fix(client, request.tool, request.arguments, watched) };
  }

  /** A condition that holds already has not become true. */
  #holds(when: When): boolean {
    return when.type === 'trigger' && this.#parts.readings.holds(when) === true;
  }

  #replace(id: string, reason: string, change: (rule: Rule) => Rule): Rule {
    const changed = change(this.get(id));
    this.#parts.store.update((rules) => rules.map((rule) => (rule.id === changed.id ? changed : rule)));
    this.#parts.runner.cancel(changed.id, reason);
    return changed;
  }
}

/** While this stays the same, a rule that is edited goes on from where it was. */
function occasionOf(when: When): string {
  if (when.type === 'trigger') return JSON.stringify([when.device.kind, when.device.id, when.condition]);
  return when.type === 'once' ? when.at : when.cron;
}
