import { create } from 'zustand';
import type { StepReport } from '../../../../app/automation/workflows/run.ts';
import type { WorkflowView } from '../../../../app/automation/workflows/views.ts';
import type { StepsKey } from '../../../../app/automation/workflows/workflow.ts';
import { asArray, asString, type JsonObject, own, parseJson } from '../../../ui/json.ts';
import { type Ending, exchange } from '../../inspector/exchange.ts';

const STEPS_KEY: StepsKey = 'patchbay/steps';

export interface WorkflowRun {
  /** What was run, which an edit leaves behind. */
  definition: WorkflowView['definition'];
  steps: Omit<StepReport, 'tool'>[];
  state: 'running' | 'done' | 'failed' | 'cancelled';
  /** Why it ended, where no step says so. */
  problem?: string;
  cancel(): void;
}

/** The last run of each workflow in this page. It goes on while another screen is open. */
export const useRuns = create<Record<string, WorkflowRun | undefined>>(() => ({}));

export async function startRun({ name, tool, definition }: WorkflowView, inputs: JsonObject): Promise<void> {
  const controller = new AbortController();
  let run: WorkflowRun = { definition, steps: [], state: 'running', cancel: () => controller.abort() };
  const update = (news: Partial<WorkflowRun>): void => {
    run = { ...run, ...news };
    useRuns.setState({ [keyOf(name)]: run });
  };
  update({});
  const request = { client: 'window', method: 'tools/call', params: { name: tool, arguments: inputs } } as const;
  const ending = await exchange(request, controller.signal, {
    progress: (progress) => update({ steps: stepsIn(own(progress._meta, STEPS_KEY)) ?? run.steps }),
    log() {},
  });
  update({ steps: run.steps.map((step) => (step.status === 'running' ? { ...step, status: 'cancelled' } : step)) });
  update(endOf(ending));
}

/** Never a name that every object has, such as `constructor`. */
export function keyOf(name: string): string {
  return `workflow ${name}`;
}

function endOf(ending: Ending): Partial<WorkflowRun> {
  if (ending.type === 'cancelled') return { state: 'cancelled' };
  if (ending.type !== 'result')
    return { state: 'failed', problem: ending.type === 'lost' ? ending.reason : ending.error.message };
  const { content, structuredContent, isError } = ending.result;
  const [first, second] = asArray(content).map((block) => asString(own(block, 'text')) ?? '');
  const steps = stepsIn(own(structuredContent ?? parseJson(second ?? '').value, 'steps'));
  if (!isError) return { state: 'done', ...(steps && { steps }) };
  if (steps) return { state: 'failed', steps };
  return {
    state: /^(CANCELLED|PAUSED):.*Steps done/.test(first ?? '') ? 'cancelled' : 'failed',
    problem: causeIn(first),
  };
}

/** A failure without its code, and without what is meant for a model. */
export function causeIn(text = ''): string {
  return text.replace(/^[A-Z_]+: | Steps done: .*$|\nSafe to retry: \w+$/g, '');
}

function stepsIn(value: unknown): WorkflowRun['steps'] | undefined {
  return Array.isArray(value) ? value : undefined;
}
