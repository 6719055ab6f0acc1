import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { listed } from '../check-arguments.ts';
import { EditableFile } from '../editable-file.ts';
import { allStepsIn, checkNesting, checkReferences } from './order.ts';
import { type Step, type Workflow, workflowSchema } from './workflow.ts';

const VERSION = 1;
const schema = z.looseObject({
  version: z.literal(VERSION),
  workflows: z
    .array(workflowSchema)
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'two of them share a name')
    // A file that was edited by hand must not be able to run for ever either.
    .check(({ value, issues }) => {
      try {
        if (issues.length > 0) return;
        value.forEach(checkReferences);
        checkNesting(value);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        issues.push({ code: 'custom', input: value, message: error.reason });
      }
    }),
});

export class WorkflowStore extends EditableFile<z.output<typeof schema>> {
  constructor(path: string) {
    super(path, { schema, empty: { version: VERSION, workflows: [] }, consequence: 'No workflow is offered.' });
  }

  /** None while the file cannot be read. */
  get workflows(): readonly Workflow[] {
    return this.known.workflows;
  }

  /** The workflows as the file has them now. Throws if it cannot be read. */
  read(): readonly Workflow[] {
    return this.load().workflows;
  }

  get(name: string): Workflow {
    const workflows = this.read();
    const found = workflows.find((each) => each.name === name);
    if (found) return found;
    const names = listed(workflows.map((each) => each.name));
    const nextStep = names ? `Choose from: ${names}.` : 'There is none to choose.';
    throw new UserError('UNKNOWN_WORKFLOW', `There is no workflow ${JSON.stringify(name)}.`, nextStep);
  }

  /** Every call that a run makes, those of other workflows included. */
  allStepsOf(name: string): Step[] {
    return allStepsIn(this.workflows, name);
  }

  update(change: (workflows: readonly Workflow[]) => Workflow[]): void {
    this.save((file) => ({ ...file, workflows: change(file.workflows) }));
  }
}
