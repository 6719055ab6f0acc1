import { z } from 'zod';
import { defineTool, type Tool } from '../../kit/tool.ts';
import type { Description } from '../model.ts';
import { validate } from '../parameters.ts';
import { type Context, type Dependencies, modelArgument } from './experiment.ts';

export function validateTool(models: Description[]): Tool<Dependencies> {
  return defineTool({
    name: 'validate_simulation_parameters',
    title: 'Validate parameters',
    description:
      "Check parameters against a model's names, ranges and rules, and run nothing. Use it on parameters that were " +
      "drawn from a person's request. Those that are left out count with their defaults.",
    input: {
      parameters: z.record(z.string(), z.unknown()).describe('Values by name, as a run takes them.'),
      model: modelArgument(models),
    },
    output: z.object({ is_valid: z.boolean(), errors: z.array(z.string()) }),
    annotations: { readOnlyHint: true },
    async run({ model, parameters }, context: Context) {
      const { errors } = await validate(model, parameters, context);
      return { is_valid: errors.length === 0, errors };
    },
  });
}
