import { z } from 'zod';
import { readDefinition, writeDefinition } from '../../automation/workflows/definition-file.ts';
import { stepsFrom } from '../../automation/workflows/from-calls.ts';
import { type WorkflowView, workflowView } from '../../automation/workflows/views.ts';
import {
  type Definition,
  definitionSchema,
  WORKFLOW_SERVER,
  type Workflow,
} from '../../automation/workflows/workflow.ts';
import { LIMITS } from '../../limits.ts';
import type { Context } from '../context.ts';
import { procedure, router } from '../trpc.ts';
import { clientOf } from './automation.ts';
import { findCall } from './calls.ts';

const byName = z.object({ name: z.string() });

/** To run one, call its tool. */
export const workflowsRouter = router({
  list: procedure.query(({ ctx }) => ctx.automation.workflows.read().map((workflow) => shown(workflow, ctx))),

  get: procedure.input(byName).query(({ ctx, input }) => shown(find(input.name, ctx), ctx)),

  save: procedure
    .input(z.object({ definition: definitionSchema, replace: z.boolean().default(false) }))
    .mutation(async ({ ctx, input }) => shown(await ctx.automation.workflowEditor.save(input.definition, input), ctx)),

  remove: procedure.input(byName).mutation(({ ctx, input }) => {
    const { name } = ctx.automation.workflowEditor.remove(find(input.name, ctx).name);
    return { name };
  }),

  /** A definition that repeats logged calls. It saves nothing. */
  fromCalls: procedure
    .input(z.object({ ids: z.array(z.int()).min(1).max(LIMITS.stepsPerWorkflow), name: z.string().default('') }))
    .query(({ ctx, input: { ids, name } }): Definition => {
      const calls = [...new Set(ids)].map((id) => findCall(ctx, id));
      const steps = stepsFrom(ctx.secrets.mask.value(calls), ctx.gateway.inventory.tools());
      return { name, description: '', inputs: {}, steps };
    }),

  /** The definition in a file's bytes. It saves nothing. */
  read: procedure
    .input(z.object({ source: z.string(), base64: z.base64(), name: z.string().optional() }))
    .mutation(({ input }) => readDefinition(Buffer.from(input.base64, 'base64'), input.source, input.name)),

  /** As the text of a file. */
  file: procedure
    .input(byName)
    .query(({ ctx, input }) => writeDefinition(shown(find(input.name, ctx), ctx).definition)),
});

/** By its own name, or by that of its tool. */
function find(name: string, { automation: { workflows }, gateway }: Context): Workflow {
  const entry = gateway.inventory.view().findTool(name);
  const isTool = entry?.server.id === WORKFLOW_SERVER && workflows.workflows.every((each) => each.name !== name);
  return workflows.get(isTool ? entry.definition.name : name);
}

function shown(workflow: Workflow, ctx: Context): WorkflowView {
  return workflowView(workflow, clientOf(ctx), { targets: ctx.automation.targets, mask: ctx.secrets.mask });
}
