import { messageOf, UserError } from '../../errors.ts';
import type { Gateway } from '../../gateway/gateway.ts';
import type { ToolEntry } from '../../gateway/inventory/view.ts';
import { Cancellation, Refusal } from '../../policy/refusal.ts';
import { firstText } from '../../protocol/definitions.ts';
import { type JsonObject, objectOf, type Result } from '../../protocol/messages.ts';
import type { SettingsStore } from '../../settings/settings-store.ts';
import type { Caller } from '../../upstream/caller.ts';
import type { Targets } from '../targets.ts';
import { stagesOf } from './order.ts';
import { asText, childOf, filled, type Reference, soleReference } from './references.ts';
import { readResult, type StepResult, valueAt, valueIn } from './step-result.ts';
import type { Step, StepsKey, Workflow } from './workflow.ts';

const STEPS_KEY: StepsKey = 'patchbay/steps';
/** Progress must only ever grow, so it starts above that of a wait for approval, and creeps within a step. */
const PROGRESS = { start: 0.001, creep: 1e-6 };

export interface StepReport {
  name: string;
  tool: string;
  /** A step that was `refused` never reached its server. One that `failed` or was `cancelled` may have. */
  status: 'not-run' | 'running' | 'done' | 'failed' | 'refused' | 'cancelled';
  /** Its id in the log. */
  callId?: number;
  result?: unknown;
  resources?: JsonObject[];
  error?: string;
}

export interface RunParts {
  gateway: Gateway;
  settings: SettingsStore;
  targets: Targets;
}

/** Such as "Step air of workflow tidy, call 12", which the log has among a step's decisions. */
export function parentIn(decisions: string[]): number | undefined {
  const [, id] = /^Step \w+ of workflow \w+, call (\d+)$/m.exec(decisions.join('\n')) ?? [];
  return id === undefined ? undefined : Number(id);
}

/** One run of a workflow. Each step is a call of its own, by the same caller, down the whole pipeline. */
export class Run {
  readonly #workflow: Workflow;
  readonly #inputs: JsonObject;
  readonly #caller: Caller;
  readonly #parts: RunParts;
  readonly #reports = new Map<Step, StepReport>();
  readonly #results = new Map<string, StepResult>();
  #progress = PROGRESS.start;

  constructor(workflow: Workflow, inputs: JsonObject, caller: Caller, parts: RunParts) {
    this.#workflow = workflow;
    this.#inputs = inputs;
    this.#caller = caller;
    this.#parts = parts;
    for (const step of workflow.steps) {
      const tool = parts.targets.entryOf(step)?.name ?? step.name;
      this.#reports.set(step, { name: step.id, tool, status: 'not-run' });
    }
  }

  /** A step that fails lets those beside it finish, since half of an action can be worse than all of it. */
  async finish(): Promise<Result> {
    const { signal } = this.#caller;
    const steps = [...this.#reports.values()];
    for (const stage of stagesOf([...this.#reports].map(([step, report]) => ({ ...step, report })))) {
      if (signal.aborted || steps.some(({ error }) => error !== undefined)) break;
      await Promise.all(stage.map(({ report, ...step }) => this.#take(step, report)));
    }
    const attached = this.#workflow.steps.flatMap(({ id }) => this.#results.get(id)?.attached ?? []);
    const content = [{ type: 'text', text: JSON.stringify({ steps }) }, ...attached];
    if (steps.every(({ status }) => status === 'done')) return { content, structuredContent: { steps } };
    if (signal.aborted) {
      const { code, reason, nextStep } = signal.reason instanceof UserError ? signal.reason : BY_CLIENT;
      throw new Cancellation(code, [reason, ...accountOf(steps)].join(' '), nextStep);
    }
    return { isError: true, content: [{ type: 'text', text: failureOf(steps) }, ...content] };
  }

  /** Never rejects. */
  async #take(step: Step, report: StepReport): Promise<void> {
    const { gateway, settings, targets } = this.#parts;
    const { tokenId, callId } = this.#caller;
    let decisions: string[] = [];
    try {
      const entry = targets.entryForStep(step, this.#caller);
      const params = { name: entry.name, arguments: this.#argumentsOf(step, entry) };
      report.status = 'running';
      // `byPerson` stays behind: whoever clicked was not shown this call.
      const result = await gateway.callOrThrow(params, this.#callerFor(step), {
        token: settings.current.tokens.find(({ id }) => id === tokenId),
        logged: (id, made) => {
          decisions = made;
          decisions.push(`Step ${step.id} of workflow ${this.#workflow.name}, call ${callId}`);
          report.callId = id;
          this.#tell();
        },
      });
      const parts = readResult(result, decisions);
      if (result.isError) Object.assign(report, { status: 'failed', error: firstText(result) });
      else Object.assign(report, { status: 'done', result: parts.data });
      if (parts.resources.length > 0) report.resources = parts.resources;
      this.#results.set(step.id, parts);
    } catch (error) {
      const isCancelled = error instanceof Cancellation || this.#caller.signal.aborted;
      const wasSent = report.callId !== undefined && !(error instanceof Refusal);
      report.status = wasSent ? (isCancelled ? 'cancelled' : 'failed') : 'refused';
      report.error = error instanceof UserError ? `${error.code}: ${error.message}` : messageOf(error);
    }
    this.#tell(`${step.id}: ${report.status}`);
  }

  #argumentsOf(step: Step, { definition }: ToolEntry): JsonObject {
    const given = filled(step.arguments, (reference) => this.#lookUp(reference)) as JsonObject;
    for (const [name, value] of Object.entries(given)) {
      const takesText = objectOf(childOf(definition.inputSchema.properties, name)).type === 'string';
      if (takesText && value !== null && soleReference(step.arguments[name])) given[name] = asText(value);
    }
    return this.#parts.targets.argumentsOf({ ...step, arguments: given });
  }

  #lookUp(reference: Reference): unknown {
    if (reference.source === 'steps') return valueIn(this.#results.get(reference.name) as StepResult, reference);
    const input = childOf(this.#inputs, reference.name);
    return input === undefined ? undefined : valueAt(input, reference);
  }

  #callerFor({ id, device }: Step): Caller {
    // With the tasks extension, a server could answer before the work is done.
    const { extensions: _extensions, ...capabilities } = this.#caller.capabilities;
    return {
      ...this.#caller,
      capabilities,
      // So that a server's question is asked within this run, and does not make the client start another.
      era: 'handshake',
      withinCalls: [this.#caller.withinCalls ?? [], this.#caller.callId ?? []].flat(),
      hasStoredDevice: device !== undefined,
      progress: ({ message }) => this.#tell(message ? `${id}: ${message}` : undefined),
    };
  }

  #tell(news?: string): void {
    const steps = [...this.#reports.values()].map(({ name, status, callId }) => ({ name, status, callId }));
    const done = steps.filter(({ status }) => status === 'done').length;
    const running = steps.filter(({ status }) => status === 'running').map(({ name }) => name);
    this.#progress = Math.max(done, this.#progress + PROGRESS.creep);
    this.#caller.progress?.({
      progress: this.#progress,
      total: steps.length,
      message: news ?? (running.join(', ') || undefined),
      _meta: { [STEPS_KEY]: steps },
    });
  }
}

const BY_CLIENT = { code: 'CANCELLED', reason: 'Its client cancelled it.', nextStep: 'Check before you repeat it.' };

function accountOf(steps: StepReport[]): string[] {
  const named = (...statuses: StepReport['status'][]): string =>
    steps.flatMap(({ name, status }) => (statuses.includes(status) ? name : [])).join('; ');
  const [unfinished, notRun] = [named('failed', 'cancelled'), named('refused', 'not-run')];
  return [
    `Steps done: ${named('done') || 'none'}.`,
    unfinished && `Not finished: ${unfinished}.`,
    notRun && `Not run: ${notRun}.`,
  ].filter(Boolean);
}

function failureOf(steps: StepReport[]): string {
  const causes = steps.flatMap(({ name, tool, status, error }) => {
    // A bundled tool's verdict on a retry is about its own call, and not about the whole run.
    const cause = error?.replace(/\nSafe to retry: \w+$/, '').replaceAll('\n', ' ');
    return cause === undefined
      ? []
      : `Step "${name}" (${tool}) ${status === 'failed' ? '' : 'was '}${status}. ${cause}`;
  });
  const hasRun = steps.some(({ status }) => status !== 'refused' && status !== 'not-run');
  return [
    `STEP_FAILED: ${causes.join('\n')}`,
    ...accountOf(steps),
    `Next step: Deal with that cause. ${hasRun ? 'Nothing was undone, and a new run starts from the first step.' : 'Nothing was done.'}`,
    `Safe to retry: ${hasRun ? 'no' : 'yes'}`,
  ].join('\n');
}
