import { z } from 'zod';
import { describeIssues, Failure } from '../kit/failure.ts';
import type { Description, Parameter } from './model.ts';
import type { Jobs } from './runner/jobs.ts';

const SEED: Parameter = {
  type: 'int',
  default: 0,
  minimum: 0,
  maximum: 999_999,
  description: 'The same seed gives the same result.',
};

/** A run's result has these beside the model's own. */
const RESERVED = ['parameters', 'replications', 'confidence_percent', 'confidence_intervals', 'note'];

const key = z.string().regex(/^[A-Za-z0-9]\w{0,63}$/);
const named = <Value extends z.ZodType>(value: Value) =>
  z.record(key, value, { error: ({ code }) => (code === 'invalid_key' ? 'use letters, digits and "_"' : undefined) });

const Declared = z.object({
  name: z.string().regex(/^[a-z][a-z0-9_]{0,39}$/, 'use up to 40 lower-case letters, digits and "_"'),
  title: z.string().optional(),
  description: z.string().min(1),
  parameters: named(
    z
      .object({
        type: z.enum(['int', 'float']),
        default: z.number(),
        minimum: z.number(),
        maximum: z.number(),
        description: z.string(),
      })
      .refine((each) => each.minimum <= each.default && each.default <= each.maximum, 'its default is out of range')
      .refine((each) => each.type === 'float' || Number.isInteger(each.default), 'its default is no whole number'),
  ),
  results: named(z.string())
    .refine((results) => Object.keys(results).length > 0, 'name at least one')
    .refine((results) => !RESERVED.some((each) => each in results), `none may be called ${RESERVED.join(', ')}`),
});

/** Checks what the models say about themselves, and gives each a seed. */
export function checkDescriptions(declared: Jobs['describe']['answer']): Description[] {
  const models: Description[] = [];
  for (const { file, description } of declared) {
    const { data, error } = Declared.safeParse(description, {
      error: ({ input }) => (input === undefined ? 'missing' : undefined),
    });
    if (error) throw badModel(`The model in ${file} cannot be used: ${describeIssues(error)}.`);
    if (models.some(({ name }) => name === data.name))
      throw badModel(`The model in ${file} is called ${data.name}, as another one is.`);
    models.push({ ...data, parameters: { ...data.parameters, random_seed: data.parameters.random_seed ?? SEED } });
  }
  return models;
}

function badModel(reason: string): Failure {
  const nextStep = "Correct the module, or take it out of this server's settings.";
  return new Failure({ code: 'BAD_MODEL', reason, nextStep, retrySafe: true });
}
