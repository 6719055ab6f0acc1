import { UserError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { listed } from '../check-arguments.ts';
import { type Reference, referencesIn } from './references.ts';
import { type Step, WORKFLOW_SERVER, type Workflow } from './workflow.ts';

type Outline = Pick<Workflow, 'inputs'> & { steps: Pick<Step, 'id' | 'alongside' | 'arguments'>[] };

/** The steps of a stage run side by side, and a stage starts when the one before it is done. */
export function stagesOf<Each extends { alongside?: boolean }>(steps: Each[]): Each[][] {
  const stages: Each[][] = [];
  for (const step of steps) {
    const last = stages.at(-1);
    if (last && step.alongside) last.push(step);
    else stages.push([step]);
  }
  return stages;
}

/** Refuses a reference to anything but an input, or a step that is done by then. */
export function checkReferences(outline: Outline): void {
  const ids = outline.steps.map(({ id }) => id);
  const twice = ids.find((id, index) => ids.indexOf(id) < index);
  if (twice) throw new UserError('BAD_WORKFLOW', `Two steps are named "${twice}".`, 'Give each a name of its own.');
  const earlier: string[] = [];
  for (const stage of stagesOf(outline.steps)) {
    const beside = stage.map(({ id }) => id);
    for (const step of stage) {
      try {
        for (const reference of referencesIn(step.arguments))
          checkReference(reference, step.id, { inputs: Object.keys(outline.inputs), earlier, beside, ids });
      } catch (error) {
        throw inStep(step.id, error);
      }
    }
    earlier.push(...beside);
  }
}

function checkReference(
  { source, name, text }: Reference,
  own: string,
  { inputs, earlier, beside, ids }: Record<'inputs' | 'earlier' | 'beside' | 'ids', string[]>,
): void {
  const choices = source === 'inputs' ? inputs : earlier;
  if (choices.includes(name)) return;
  if (source === 'inputs' || !ids.includes(name)) {
    const none = source === 'inputs' ? 'Add that input.' : 'No step is done before this one.';
    const nextStep = choices.length > 0 ? `Choose from: ${listed(choices)}.` : none;
    throw new UserError('UNKNOWN_REFERENCE', `${text} names no ${source === 'inputs' ? 'input' : 'step'}.`, nextStep);
  }
  if (name === own) throw new UserError('CYCLE', `${text} is its own result, which is a cycle.`, 'Use an earlier one.');
  const why = beside.includes(name) ? 'runs side by side with it' : 'waits for this one, which is a cycle';
  throw new UserError('CYCLE', `${text} is the result of a step that ${why}.`, `Run "${own}" after "${name}".`);
}

/** Refuses a workflow that reaches itself, or that makes too many calls through others. */
export function checkNesting(workflows: readonly Workflow[]): void {
  const counts = new Map<string, number>();
  const callsOf = (name: string, through: string[]): number => {
    if (through.includes(name)) {
      const circle = [...through.slice(through.indexOf(name)), name].join(' calls ');
      throw new UserError('CYCLE', `A workflow would run itself: ${circle}.`, 'Take one of those steps out.');
    }
    const count =
      counts.get(name) ??
      stepsIn(workflows, name).reduce(
        (sum, { server, tool }) => sum + 1 + (server === WORKFLOW_SERVER ? callsOf(tool, [...through, name]) : 0),
        0,
      );
    if (count > LIMITS.callsPerWorkflow) {
      const reason = `The workflow ${name} would make ${count} calls, and the limit is ${LIMITS.callsPerWorkflow}.`;
      throw new UserError('TOO_LARGE', reason, 'Take some steps out.');
    }
    counts.set(name, count);
    return count;
  };
  for (const { name } of workflows) callsOf(name, []);
}

/** A workflow's steps, each followed by its own if it is a workflow too. */
export function allStepsIn(workflows: readonly Workflow[], name: string): Step[] {
  return stepsIn(workflows, name).flatMap((step) =>
    step.server === WORKFLOW_SERVER ? [step, ...allStepsIn(workflows, step.tool)] : step,
  );
}

function stepsIn(workflows: readonly Workflow[], name: string): Step[] {
  return workflows.find((each) => each.name === name)?.steps ?? [];
}

/** The same failure, naming the step that it is about. */
export function inStep(id: string, error: unknown): unknown {
  return error instanceof UserError
    ? new UserError(error.code, `Step "${id}": ${error.reason}`, error.nextStep)
    : error;
}
