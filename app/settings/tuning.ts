import { z } from 'zod';

const text = z.string().max(10_000);
const values = z.record(z.string(), z.unknown());

/** The person's changes to one tool. */
export const toolTuning = z.object({
  /** The server's own name for it. */
  tool: z.string(),
  name: z
    .string()
    .regex(
      /^[A-Za-z][A-Za-z0-9_]{0,44}$/,
      'a tool\'s name starts with a letter and has up to 45 letters, digits or "_"',
    )
    .refine((name) => !/^patchbay_/i.test(name), "names that start with patchbay_ are kept for Patchbay's own tools")
    .optional(),
  description: text.optional(),
  prefix: text.optional(),
  suffix: text.optional(),
  fixed: values.optional(),
  defaults: values.optional(),
});
export type ToolTuning = z.output<typeof toolTuning>;
