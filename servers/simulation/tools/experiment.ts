import { z } from 'zod';
import { Failure } from '../../kit/failure.ts';
import type { CallContext } from '../../kit/results.ts';
import type { Description, Outcome, Values } from '../model.ts';
import { validate } from '../parameters.ts';
import type { Runner } from '../runner/runner.ts';

export interface Dependencies {
  runner: Runner;
}

export type Context = Dependencies & CallContext;

export const MOST_REPLICATIONS = 10_000;

export const confidencePercent = z.number().min(50).max(99.9).default(95).describe('The level of the intervals.');

/** An argument that names a model, and becomes it. */
export function modelArgument(models: Description[]): z.ZodType<Description, string | undefined> {
  const names = models.map(({ name }) => name);
  return z
    .enum(names)
    .default(names[0] ?? '')
    .describe(`One of ${names.join(', ')}. The first is the default.`)
    .transform((name) => models[names.indexOf(name)] as Description);
}

/** Gives the parameters with their defaults, or refuses them. `owner` begins the refusal. */
export async function accepted(model: Description, given: unknown, context: Context, owner = ''): Promise<Values> {
  const { parameters, errors } = await validate(model, given, context);
  if (errors.length === 0) return parameters;
  throw new Failure({
    code: 'INVALID_ARGUMENTS',
    reason: `${owner}${errors.join('; ')}. Nothing was run.`,
    nextStep: 'Correct the parameters and call again. Those that are left out keep their defaults.',
    retrySafe: true,
  });
}

/** A list of replications for each scenario. */
export function replicate(
  { name: model }: Description,
  scenarios: Values[],
  replications: number,
  { runner, signal, progress }: Context,
): Promise<Outcome[][]> {
  const total = scenarios.length * replications;
  let reported = 0;
  function onProgress(exact: number): void {
    const done = Math.floor(exact * 1000) / 1000;
    // Progress must only rise, and a model that runs its clock in stages begins each at a lower fraction.
    if (done <= reported) return;
    reported = done;
    progress(done, total, `Run ${Math.min(Math.floor(done) + 1, total)} of ${total}`);
  }
  return runner.ask('run', { model, scenarios, replications }, { signal, onProgress });
}

export function byResult<Value>({ results }: Description, valueFor: (key: string) => Value): Record<string, Value> {
  return Object.fromEntries(Object.keys(results).map((key) => [key, valueFor(key)]));
}

export function samples(runs: Outcome[], key: string): (number | null)[] {
  return runs.map((run) => run[key] ?? null);
}

/** The reason that goes with a null, or with a mean of fewer values than were asked for. */
export function missingNote(model: Description, runs: Outcome[]): string | undefined {
  const keys = Object.keys(model.results).filter((key) => samples(runs, key).includes(null));
  if (keys.length === 0) return undefined;
  return `A replication had nothing to measure for ${keys.join(', ')}, and is left out there. Simulate for longer.`;
}
