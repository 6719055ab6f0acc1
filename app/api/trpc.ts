import { initTRPC, type TRPCError } from '@trpc/server';
import { ZodError, z } from 'zod';
import { describeIssues } from '../../servers/kit/files/json-file.ts';
import { actingAs } from '../activity/changes/actor.ts';
import { messageOf, UserError } from '../errors.ts';
import { log } from '../log.ts';
import { RpcError } from '../protocol/messages.ts';
import type { Context } from './context.ts';
import { describeAction } from './describe-action.ts';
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

export const { router, createCallerFactory } = trpc;

/** Whatever a mutation changes is logged with who asked for it, and so is a fault in any procedure. */
export const procedure = trpc.procedure.use(async ({ ctx, type, path, signal, getRawInput, next }) => {
  const outcome = await (type === 'mutation' ? actingAs(ctx.actor, () => next()) : next());
  if (outcome.ok && type === 'mutation')
    ctx.changes.record(describeAction(path, await getRawInput(), outcome.data), ctx.actor);
  if (!outcome.ok) ctx.activity.keeper.checkFailedRead(outcome.error.cause);
  if (!outcome.ok && !signal?.aborted && isFault(outcome.error)) log.fault(outcome.error.cause);
  return outcome;
});

function isFault({ code, cause }: TRPCError): boolean {
  return code === 'INTERNAL_SERVER_ERROR' && ![UserError, ZodError, RpcError].some((kind) => cause instanceof kind);
}

/** A name that a person gives to something. */
export const displayName = z
  .string()
  .trim()
  .min(1, 'give a name')
  .max(100)
  .refine((name) => !/\p{Cc}/u.test(name), 'a name is one line of text');

export const jsonObject = z.record(z.string(), z.unknown());
