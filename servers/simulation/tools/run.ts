import { z } from 'zod';
import { defineTool, type Tool } from '../../kit/tool.ts';
import type { Description } from '../model.ts';
import { parameterSchema } from '../parameters.ts';
import { Estimate, estimate } from '../statistics.ts';
import {
  accepted,
  byResult,
  type Context,
  confidencePercent,
  type Dependencies,
  MOST_REPLICATIONS,
  missingNote,
  replicate,
  samples,
} from './experiment.ts';

export function runTool(model: Description): Tool<Dependencies> {
  return defineTool({
    name: `run_${model.name}_simulation`,
    title: `Simulate: ${model.title ?? model.name}`,
    description:
      `Run a simulation. ${model.description} One replication is one random sample, so ask for 30 or more before ` +
      'drawing a conclusion. To weigh options against each other, use compare_simulation_scenarios.',
    input: {
      parameters: parameterSchema(model).prefault({}).describe('Only those that differ from their defaults.'),
      replications: z
        .int()
        .min(1)
        .max(MOST_REPLICATIONS)
        .default(1)
        .describe('Independent runs. With several, each result is their mean, and has a confidence interval.'),
      confidence_percent: confidencePercent,
    },
    output: z.object({
      ...byResult(model, (key) => z.number().nullable().meta({ description: model.results[key] })),
      replications: z.int(),
      confidence_percent: z.number().optional(),
      confidence_intervals: z.record(z.string(), Estimate).optional().describe('Present with several replications.'),
      note: z.string().optional(),
      parameters: z.record(z.string(), z.number()).describe('All that were used, defaults included.'),
    }),
    annotations: { readOnlyHint: true },
    async run({ parameters: given, replications, confidence_percent }, context: Context) {
      const parameters = await accepted(model, given, context);
      const [runs = []] = await replicate(model, [parameters], replications, context);
      const estimates = byResult(model, (key) => estimate(samples(runs, key), confidence_percent / 100));
      return {
        ...byResult(model, (key) => estimates[key]?.mean),
        replications,
        ...(replications > 1 && { confidence_percent, confidence_intervals: estimates }),
        note: missingNote(model, runs),
        parameters,
      };
    },
  });
}
