import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { UserError } from '../errors.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { unlessAborted } from '../waiting.ts';
import { Refusal } from './refusal.ts';
import type { RuleEditor } from './rules/rule-editor.ts';
import type { Rules } from './rules/rules.ts';
import type { ServerCall } from './stage.ts';

const PROGRESS_MS = 2000;

/** A call that waits for the person. */
export interface Approval {
  id: string;
  /** The call's id in the log. */
  callId?: number;
  client: string;
  server: string;
  tool: string;
  /** Exactly what the server would get. */
  arguments: unknown;
  /** The rule that asks, in words. */
  rule: string;
  askedAt: string;
  expiresAt: string;
}

interface Waiting extends PromiseWithResolvers<string> {
  approval: Approval;
  call: ServerCall;
  approvedAs?: string;
}

interface ApprovalsParts {
  settings: SettingsStore;
  rules: Rules;
  ruleEditor: RuleEditor;
  /** Whether a tray or a page is there to show an approval. */
  isShown(): boolean;
}

/** Calls that wait for a person's decision. Only the API reaches `approve`, so no client can make it. */
export class Approvals extends EventEmitter<{ change: [] }> {
  readonly #parts: ApprovalsParts;
  readonly #waiting = new Map<string, Waiting>();

  constructor(parts: ApprovalsParts) {
    super();
    this.#parts = parts;
    parts.settings.on('change', () => {
      for (const { call, resolve, approvedAs } of this.#waiting.values()) {
        const { action, by } = parts.rules.decide(call.caller.client, call.entry, call.params.arguments);
        // A block is refused by the check that follows every wait.
        if (action !== 'ask') resolve(action === 'allow' ? (approvedAs ?? `Allowed by ${by}`) : 'The rules changed');
      }
    });
  }

  /** Oldest first. */
  list(): Approval[] {
    return [...this.#waiting.values()].map(({ approval }) => approval);
  }

  /** Returns once the call may go on. A denial, a time-out or a cancel throws. */
  async wait(call: ServerCall, rule: string): Promise<void> {
    const { caller, entry, params, decisions } = call;
    const seconds = this.#parts.rules.policy.approvalSeconds;
    const id = randomBytes(4).toString('hex');
    const [askedAt, expiresAt] = [0, seconds].map((later) => new Date(Date.now() + later * 1000).toISOString()) as [
      string,
      string,
    ];
    const approval = {
      id,
      callId: call.logId,
      client: caller.client,
      server: entry.server.id,
      tool: entry.name,
      arguments: params.arguments ?? {},
      rule,
      askedAt,
      expiresAt,
    };
    const waiting = { approval, call, ...Promise.withResolvers<string>() };
    const where = (): string =>
      this.#parts.isShown()
        ? 'in Patchbay'
        : 'with "patchbay approvals" in a terminal, or in the window that "patchbay open" shows';
    let ticks = 0;
    // Progress must only ever grow, so these steps stay below any that the server will report.
    const tick = (): void =>
      caller.progress?.({ progress: ++ticks / 1e6, message: `Waiting for the user to approve this call ${where()}.` });
    const timers = [
      setInterval(tick, PROGRESS_MS),
      setTimeout(() => {
        decisions.push('Denied by the time-out');
        waiting.reject(
          new Refusal(
            'NOT_APPROVED',
            `Nobody approved this call within ${seconds} seconds, so it did not run.`,
            `Call again when the user can approve it ${where()}.`,
          ),
        );
      }, seconds * 1000),
    ];
    this.#waiting.set(id, waiting);
    this.emit('change');
    tick();
    if (!this.#parts.isShown())
      caller.log?.({
        level: 'warning',
        logger: 'patchbay',
        data: `${entry.name} waits for the user to approve it ${where()}.`,
      });
    try {
      decisions.push(await unlessAborted(caller.signal, waiting.promise));
    } finally {
      timers.forEach(clearTimeout);
      this.#waiting.delete(id);
      this.emit('change');
    }
  }

  /** `lasting` also approves this client's later calls to the tool: for some seconds, or always. */
  approve(id: string, lasting: 'once' | 'always' | number, by: string): Approval {
    const waiting = this.#get(id);
    const { approval, call, resolve } = waiting;
    const until = typeof lasting === 'number' ? new Date(Date.now() + lasting * 1000).toISOString() : undefined;
    const decision = `Approved ${until ? `until ${new Date(until).toLocaleString('sv')}` : lasting} in the ${by}`;
    if (lasting !== 'once') {
      // Saving the rule lets the call go on, and the log must still say who approved it.
      waiting.approvedAs = decision;
      this.#parts.ruleEditor.save({
        id: '',
        kind: 'grant',
        tools: call.entry.baseName,
        server: approval.server,
        client: approval.client,
        until,
      });
    }
    this.#waiting.delete(id);
    resolve(decision);
    return approval;
  }

  deny(id: string, by: string): Approval {
    const { approval, call, reject } = this.#get(id);
    this.#waiting.delete(id);
    call.decisions.push(`Denied in the ${by}`);
    reject(
      new Refusal('DENIED', 'The user denied this call, so it did not run.', 'Do not try it again unless they ask.'),
    );
    return approval;
  }

  #get(id: string): Waiting {
    const waiting = this.#waiting.get(id);
    if (waiting) return waiting;
    throw new UserError(
      'UNKNOWN_APPROVAL',
      `No call "${id}" is waiting.`,
      'It was decided, was cancelled or ran out of time. See "patchbay approvals".',
    );
  }
}
