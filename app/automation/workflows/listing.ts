import { z } from 'zod';
import { jsonSchema } from '../../../servers/kit/tool.ts';
import type { ToolEntry } from '../../gateway/inventory/view.ts';
import type { Tool } from '../../protocol/definitions.ts';
import type { JsonObject } from '../../protocol/messages.ts';
import { stagesOf } from './order.ts';
import { referencesIn } from './references.ts';
import { isRequired, type Step, schemaOf, WORKFLOW_SERVER, type Workflow } from './workflow.ts';

const LONGEST_OUTLINE = 600;

const OUTPUT = jsonSchema(
  z.object({
    steps: z
      .array(
        z.object({
          name: z.string(),
          tool: z.string(),
          status: z.literal('done'),
          callId: z.int().describe("Its id in Patchbay's log."),
          result: z.unknown().describe("The tool's data, or else its text."),
          resources: z.array(z.looseObject({})).optional().describe('The resources that it gave or linked to.'),
        }),
      )
      .describe('What was done, in the order of the workflow.'),
  }),
);

/** A step with its tool, if that exists. */
export type Reached = [step: Step, entry: ToolEntry | undefined];

/** The tool that a workflow becomes. `reached` has the steps of the workflows that it calls too. */
export function toolOf(workflow: Workflow, reached: Reached[]): Tool {
  const outline = stagesOf(workflow.steps)
    .map((stage) => stage.map(({ id }) => id).join(' and '))
    .join(', then ');
  const purpose = workflow.description.replace(/(?<=[\p{L}\p{N}])$/u, '.') || 'A workflow that the user saved.';
  return {
    name: workflow.name,
    description: outline.length > LONGEST_OUTLINE ? purpose : `${purpose} Its steps: ${outline}.`,
    inputSchema: inputSchemaOf(workflow),
    outputSchema: OUTPUT,
    annotations: annotationsOf(reached),
  };
}

export function inputSchemaOf({ inputs }: Workflow): JsonObject {
  const entries = Object.entries(inputs);
  return {
    type: 'object',
    properties: Object.fromEntries(entries.map(([name, input]) => [name, schemaOf(input)])),
    required: entries.filter(([, input]) => isRequired(input)).map(([name]) => name),
    additionalProperties: false,
  };
}

/** A hint that a tool leaves out, like a tool that is missing, counts as the worst case. */
function annotationsOf(reached: Reached[]): Tool['annotations'] {
  const entries = reached.flatMap(([step, entry]) => (entry && step.server === WORKFLOW_SERVER ? [] : [entry]));
  const changes = entries.filter((entry) => !entry?.isReadOnly).map((entry) => entry?.definition.annotations ?? {});
  const usesResults = reached.some(([step]) => referencesIn(step.arguments).some(({ source }) => source === 'steps'));
  return {
    readOnlyHint: changes.length === 0,
    destructiveHint: changes.some(({ destructiveHint }) => destructiveHint !== false),
    // Two changes can undo each other, and a result can differ the second time.
    idempotentHint: changes.length < 2 && changes.every(({ idempotentHint }) => idempotentHint && !usesResults),
    openWorldHint: entries.some((entry) => entry?.definition.annotations?.openWorldHint !== false),
  };
}
