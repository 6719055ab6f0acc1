import { z } from 'zod';
import type { Description, Parameter, Values } from './model.ts';
import type { Runner } from './runner/runner.ts';

/** Fills in the defaults. Each message names its range. */
export function parameterSchema({ parameters }: Description): z.ZodType<Values, Partial<Values>> {
  const shape = Object.fromEntries(Object.entries(parameters).map(([key, each]) => [key, fieldOf(each)]));
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `${issue.keys.join(', ')} ${issue.keys.length > 1 ? 'are' : 'is'} not among the parameters, which are ${Object.keys(shape).join(', ')}`
        : undefined,
  });
}

function fieldOf({ type, minimum, maximum, default: initial, description }: Parameter): z.ZodDefault<z.ZodNumber> {
  const rule = {
    error: `must be a ${type === 'int' ? 'whole ' : ''}number from ${minimum} to ${maximum}`,
    abort: true,
  };
  const number = type === 'int' ? z.int(rule) : z.number(rule);
  return number.min(minimum, rule).max(maximum, rule).default(initial).describe(description);
}

/** The model's own rules see the defaults too, so a change to one side of a rule is caught. */
export async function validate(
  model: Description,
  given: unknown,
  { runner, signal }: { runner: Runner; signal: AbortSignal },
): Promise<{ parameters: Values; errors: string[] }> {
  const { data: parameters, error } = parameterSchema(model).safeParse(given);
  if (error) return { parameters: {}, errors: error.issues.map(({ path, message }) => [...path, message].join(' ')) };
  return { parameters, errors: await runner.ask('check', { model: model.name, parameters }, { signal }) };
}
