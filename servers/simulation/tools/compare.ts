import { z } from 'zod';
import { defineTool, type Tool } from '../../kit/tool.ts';
import type { Description, Outcome, Values } from '../model.ts';
import { Estimate, estimate } from '../statistics.ts';
import {
  accepted,
  byResult,
  type Context,
  confidencePercent,
  type Dependencies,
  MOST_REPLICATIONS,
  missingNote,
  modelArgument,
  replicate,
  samples,
} from './experiment.ts';

const Numbers = z.record(z.string(), z.number());

const Scenario = z.strictObject({
  name: z.string().min(1).max(100),
  parameters: Numbers.refine(
    (parameters) => !('random_seed' in parameters),
    'all scenarios share one random_seed, so give it in the shared parameters',
  ).default({}),
});

const Difference = Estimate.extend({ significant: z.boolean().describe('The interval leaves out zero.') });

export function compareTool(models: Description[]): Tool<Dependencies> {
  return defineTool({
    name: 'compare_simulation_scenarios',
    title: 'Compare scenarios',
    description:
      'Answer a what-if question. Runs scenarios of one model on common random numbers, and gives how each result ' +
      "differs from the first scenario's, with a paired confidence interval. The model's run tool lists its parameters.",
    input: {
      model: modelArgument(models),
      scenarios: z
        .array(Scenario)
        .min(2)
        .max(20)
        .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'give each a name of its own')
        .describe('The first is the baseline. Each has only the parameters that it changes.'),
      parameters: Numbers.default({}).describe('Shared by all scenarios, unless one sets its own.'),
      replications: z.int().min(2).max(MOST_REPLICATIONS).default(30).describe('Runs of each scenario.'),
      confidence_percent: confidencePercent,
    },
    output: z.object({
      model: z.string(),
      baseline: z.string(),
      replications: z.int(),
      confidence_percent: z.number().describe('It holds for each interval alone, not for all at once.'),
      scenarios: z.array(
        z.object({
          name: z.string(),
          parameters: Numbers,
          results: z.record(z.string(), Estimate),
          difference_from_baseline: z.record(z.string(), Difference).optional().describe('This one less the baseline.'),
        }),
      ),
      note: z.string().optional(),
    }),
    annotations: { readOnlyHint: true },
    async run({ model, scenarios, parameters: shared, replications, confidence_percent }, context: Context) {
      const level = confidence_percent / 100;
      const values: Values[] = [];
      for (const { name, parameters } of scenarios)
        values.push(await accepted(model, { ...shared, ...parameters }, context, `In the scenario "${name}": `));
      const outcomes = await replicate(model, values, replications, context);
      const [baseline = []] = outcomes;
      return {
        model: model.name,
        baseline: scenarios[0]?.name ?? '',
        replications,
        confidence_percent,
        scenarios: outcomes.map((runs, index) => ({
          name: scenarios[index]?.name ?? '',
          parameters: values[index] ?? {},
          results: byResult(model, (key) => estimate(samples(runs, key), level)),
          difference_from_baseline: index ? byResult(model, (key) => paired(runs, baseline, key, level)) : undefined,
        })),
        note: missingNote(model, outcomes.flat()),
      };
    },
  });
}

/** Replications with one number drew the same random numbers, so much of their noise cancels. */
function paired(runs: Outcome[], baseline: Outcome[], key: string, level: number): z.output<typeof Difference> {
  const differences = samples(runs, key).map((value, index) => {
    const base = baseline[index]?.[key] ?? null;
    return value === null || base === null ? null : value - base;
  });
  const difference = estimate(differences, level);
  return { ...difference, significant: (difference.low ?? 0) > 0 || (difference.high ?? 0) < 0 };
}
