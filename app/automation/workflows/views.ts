import type { Tool } from '../../protocol/definitions.ts';
import type { Mask } from '../../secrets/mask.ts';
import { shownArguments } from '../hidden-arguments.ts';
import type { Targets } from '../targets.ts';
import { escaped } from './references.ts';
import { type Definition, toolNameOf, WORKFLOW_SERVER, type Workflow } from './workflow.ts';

export interface WorkflowView {
  name: string;
  /** The tool that it is, as clients see that. */
  tool: string;
  annotations: Tool['annotations'];
  /** With today's names of tools and devices, and without secrets. Saving it again changes nothing. */
  definition: Definition;
  /** The tools of its steps that would wait for the viewer's approval. */
  asks: string[];
  /** Why the viewer could not run it now. */
  problem: string | null;
}

export function workflowView(
  workflow: Workflow,
  client: string,
  { targets, mask }: { targets: Targets; mask: Mask },
): WorkflowView {
  const { name, description, inputs } = workflow;
  const own = { server: WORKFLOW_SERVER, tool: name };
  const entry = targets.entryOf(own);
  const steps = workflow.steps.map((step) => ({
    id: step.id,
    tool: targets.entryOf(step)?.name ?? step.name,
    ...(step.alongside && { alongside: true }),
    arguments: { ...escaped(targets.argumentsOf({ ...step, arguments: {} })), ...shownArguments(step.arguments, mask) },
  }));
  return mask.value({
    name,
    tool: entry?.name ?? toolNameOf(name),
    annotations: entry?.definition.annotations,
    definition: { name, description, inputs, steps },
    asks: targets.stepsThatAsk(own, client),
    problem: entry?.enabled === false ? 'It is switched off in Tools.' : (targets.obstacleIn(own, { client }) ?? null),
  });
}
