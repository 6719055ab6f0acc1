import { z } from 'zod';
import { LIMITS } from '../../limits.ts';
import { isObject, type JsonObject } from '../../protocol/messages.ts';
import { target } from '../rule.ts';

/** The prefix of the tools that workflows become. */
export const WORKFLOW_SERVER = 'workflow';

/** The key in `_meta` under which progress tells how each step stands. */
export type StepsKey = 'patchbay/steps';

function word(longest: number): z.ZodString {
  const rule = `it must start with a letter, and have up to ${longest} letters, digits or "_"`;
  return z.string().regex(new RegExp(`^[A-Za-z]\\w{0,${longest - 1}}$`), rule);
}

const jsonObject = z.custom<JsonObject>(isObject, 'it must be a map of names to values');

/** YAML reads a key with nothing after it as null. */
function orEmpty<Schema extends z.ZodType>(schema: Schema, empty: unknown) {
  return z.preprocess((value) => value ?? empty, schema);
}

/** JSON Schema's own keywords, and `optional`. */
const input = z.strictObject({
  type: z.enum(['string', 'number', 'integer', 'boolean', 'array', 'object']).default('string'),
  description: z.string().max(1000).optional(),
  default: z.unknown().optional(),
  optional: z.boolean().optional(),
  enum: z.array(z.unknown()).min(1).optional(),
  minimum: z.number().optional(),
  maximum: z.number().optional(),
  items: jsonObject.optional(),
  properties: jsonObject.optional(),
  required: z.array(z.string()).optional(),
});

const heading = {
  /** With its prefix, it is as long as a tool's name may be. */
  name: word(36),
  description: orEmpty(z.string().trim().max(2000), ''),
  inputs: orEmpty(
    z.record(word(64), orEmpty(input, {}), {
      error: ({ code }) => (code === 'invalid_key' ? 'a name is a letter, then letters, digits or "_"' : undefined),
    }),
    {},
  ),
};

function stepsOf<Step extends z.ZodType>(step: Step): z.ZodArray<Step> {
  const limit = LIMITS.stepsPerWorkflow;
  return z.array(step).min(1, 'give at least one').max(limit, `a workflow is limited to ${limit}`);
}

/** A workflow as a person writes it. It is strict, because a misspelt field would change what runs. */
export const definitionSchema = z.strictObject({
  ...heading,
  steps: stepsOf(
    z.strictObject({
      /** Its tool's name, unless one is given. */
      id: word(64).optional(),
      /** As clients see it. */
      tool: z.string().trim().min(1, 'choose one').max(200),
      arguments: orEmpty(jsonObject, {}),
      /** It starts with the step before it. */
      alongside: z.boolean().optional(),
      /** Why a person must look at it. No step is saved with this. */
      unfinished: z.string().optional(),
    }),
  ),
});

/** As it is stored, with each tool and device named in a way that outlasts a renaming. */
export const workflowSchema = z.looseObject({
  ...heading,
  steps: stepsOf(target.extend({ id: word(64), alongside: z.boolean().default(false) }).loose()),
});

export type Definition = z.output<typeof definitionSchema>;
export type Input = z.output<typeof input>;
export type Workflow = z.output<typeof workflowSchema>;
export type Step = Workflow['steps'][number];

export function toolNameOf(workflow: string): string {
  return `${WORKFLOW_SERVER}_${workflow}`;
}

export function isRequired(each: Input): boolean {
  return !each.optional && each.default === undefined;
}

export function schemaOf({ optional: _optional, ...keywords }: Input): JsonObject {
  // Some clients reject a list that does not describe its items.
  return keywords.type === 'array' ? { items: {}, ...keywords } : keywords;
}

/** Gives each step that has no id its tool's name, numbered where that is taken. */
export function withIds<Given extends { id?: string; tool: string }>(steps: Given[]): (Given & { id: string })[] {
  const taken = new Set(steps.map(({ id }) => id));
  return steps.map((step) => {
    const stem = /^[A-Za-z]\w{0,59}$/.test(step.tool) ? step.tool : 'step';
    let id = step.id ?? stem;
    for (let number = 2; !step.id && taken.has(id); number++) id = `${stem}_${number}`;
    taken.add(id);
    return { ...step, id };
  });
}
