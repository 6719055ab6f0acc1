import type { Activity } from '../activity/activity.ts';
import { UserError } from '../errors.ts';
import type { Gateway } from '../gateway/gateway.ts';
import { log } from '../log.ts';
import { Cancellation } from '../policy/refusal.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { ALL_QUESTIONS, type Caller } from '../upstream/caller.ts';
import type { Questions } from '../upstream/questions.ts';
import { nameOf, type Rule, type Run } from './rule.ts';
import type { RuleStore } from './rule-store.ts';
import { needsTask, type Targets } from './targets.ts';

interface RunnerParts {
  store: RuleStore;
  targets: Targets;
  gateway: Gateway;
  activity: Activity;
  settings: SettingsStore;
  questions: Questions;
}

/** Sends a rule's call down the pipeline as the client that made it, and records how that went. */
export class Runner {
  readonly #parts: RunnerParts;
  readonly #running = new Map<string, { controller: AbortController; done: Promise<Run> }>();
  #isStopped = false;

  constructor(parts: RunnerParts) {
    this.#parts = parts;
    for (const { id, lastRun } of parts.store.rules) {
      if (lastRun?.outcome !== 'running') continue;
      const reason = 'Patchbay stopped during the run, which may have had its effect.';
      parts.store.note(id, { lastRun: { ...lastRun, outcome: 'cancelled', reason } });
    }
    parts.settings.on('change', () => {
      for (const rule of parts.store.rules)
        if (!parts.targets.hasLiveToken(rule)) this.cancel(rule.id, 'The token that made it was revoked.');
    });
  }

  /** Never rejects. `why` ends the line that the log has about it. */
  async run(rule: Rule, why?: string): Promise<Run> {
    if (this.#running.has(rule.id)) return this.skip(rule, 'Its last run has not ended.');
    const controller = new AbortController();
    if (this.#isStopped) controller.abort(cancellation('Patchbay stopped.'));
    const done = this.#attempt(rule, `Run by ${nameOf(rule)}${why ? `, ${why}` : ''}`, controller.signal);
    this.#running.set(rule.id, { controller, done });
    return done.finally(() => this.#running.delete(rule.id));
  }

  /** Logs a run that did not happen. */
  skip(rule: Rule, reason: string): Run {
    const { activity, targets } = this.#parts;
    const entry = targets.entryOf(rule.target);
    const call = activity.begin({
      client: rule.client,
      server: rule.target.server,
      tool: entry?.name ?? rule.target.name,
      decisions: [`Skipped a run of ${nameOf(rule)}`],
      given: targets.shownArgumentsOf(rule.target),
      logsPayloads: () => entry?.server.settings.logPayloads ?? false,
      cancel: () => {},
    });
    call.end('refused', { text: `Skipped. ${reason}`, code: 'SKIPPED', isOwn: true });
    const run: Run = { at: new Date().toISOString(), outcome: 'skipped', reason, callId: call.id };
    return this.#running.has(rule.id) ? run : this.#record(rule, run);
  }

  /** Ends a rule's run, if it has one. That may be waiting for approval. */
  cancel(id: string, reason: string): void {
    this.#running.get(id)?.controller.abort(cancellation(reason));
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    for (const id of this.#running.keys()) this.cancel(id, 'Patchbay stopped.');
    await Promise.all([...this.#running.values()].map(({ done }) => done));
  }

  async #attempt(rule: Rule, decision: string, signal: AbortSignal): Promise<Run> {
    const { gateway, targets, store, activity, settings } = this.#parts;
    const { server, tool } = rule.target;
    const run: Run = { at: new Date().toISOString(), outcome: 'running', reason: null, callId: null };
    let isPaused = false;
    try {
      await gateway.inventory.find(server, (view) => view.findTool(tool));
      signal.throwIfAborted();
      const obstacle = targets.obstacleTo(rule);
      if (obstacle) {
        if (!targets.hasLiveToken(rule)) store.note(rule.id, { enabled: false });
        this.#running.delete(rule.id);
        return this.skip(rule, obstacle);
      }
      const task = needsTask(targets.entryOf(rule.target)) && { task: {} };
      const params = { name: tool, arguments: targets.argumentsOf(rule.target), ...task };
      const result = await gateway.router.request('tools/call', params, this.#callerFor(rule, signal), {
        only: server,
        token: settings.current.tokens.find(({ id }) => id === rule.tokenId),
        failed: ({ code }) => (isPaused = code === 'PAUSED'),
        logged: (callId, decisions) => {
          decisions.push(decision);
          run.callId = callId;
          this.#record(rule, run);
        },
      });
      run.outcome = result.isError ? 'error' : 'ok';
    } catch (error) {
      run.outcome = signal.aborted ? 'cancelled' : 'error';
      if (error instanceof UserError) run.reason = error.reason;
      else if (run.callId === null) log.fault(error);
    }
    // The log's account is masked, and heeds whether payloads are kept.
    const [call] = run.callId === null ? [] : activity.log.summaries({ id: run.callId }, 1, 0);
    if (call?.outcome === 'refused' && isPaused)
      return this.#record(rule, { ...run, outcome: 'skipped', reason: 'Patchbay was paused.' });
    return this.#record(rule, call ? { ...run, outcome: call.outcome, reason: call.error } : run);
  }

  #callerFor({ client, target }: Rule, signal: AbortSignal): Caller {
    return {
      id: `automation ${client}`,
      client,
      era: 'handshake',
      signal,
      isAutomatic: true,
      capabilities: ALL_QUESTIONS,
      ask: (method, params, withdrawn) =>
        this.#parts.questions.askIfWatched({ server: target.server, method, params }, withdrawn),
    };
  }

  #record({ id }: Rule, run: Run): Run {
    this.#parts.store.note(id, { lastRun: { ...run } });
    return run;
  }
}

function cancellation(reason: string): Cancellation {
  return new Cancellation('CANCELLED', reason, 'If the call had reached its server, it may have had its effect.');
}
