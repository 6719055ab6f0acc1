import { initTRPC } from '@trpc/server';
import { ZodError, z } from 'zod';
import { messageOf, UserError } from '../errors.ts';
import { describeIssues } from '../files/json-file.ts';
import type { Context } from './context.ts';
import { PLAIN_JSON } from './plain-json.ts';

/** Why something failed, and what to do about it. Every error of the API has one as `data.problem`. */
export interface Problem {
  code: string;
  reason: string;
  nextStep: string;
}

function problemOf(error: unknown): Problem {
  if (error instanceof UserError) return { code: error.code, reason: error.reason, nextStep: error.nextStep };
  if (error instanceof ZodError)
    return {
      code: 'BAD_INPUT',
      reason: `That cannot be used: ${describeIssues(error)}.`,
      nextStep: 'Correct it and try again.',
    };
  return { code: 'FAILED', reason: messageOf(error).replace(/\.?$/, '.'), nextStep: 'Try again.' };
}

const trpc = initTRPC.context<Context>().create({
  isDev: false,
  transformer: PLAIN_JSON,
  errorFormatter({ shape, error, ctx }) {
    const found = problemOf(error.cause ?? error);
    const problem = { ...found, reason: ctx?.secrets.mask.text(found.reason) ?? found.reason };
    return { ...shape, message: `${problem.reason} ${problem.nextStep}`, data: { ...shape.data, problem } };
  },
});

export const { router, procedure, createCallerFactory } = trpc;

/** A name that a person gives to something. */
export const displayName = z
  .string()
  .trim()
  .min(1, 'give a name')
  .max(100)
  .refine((name) => !/\p{Cc}/u.test(name), 'a name is one line of text');

export const jsonObject = z.record(z.string(), z.unknown());
