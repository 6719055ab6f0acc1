import { z } from 'zod';

export const READS = { readOnlyHint: true, openWorldHint: true } as const;

/** Models often send an id as a number. One so large that it has lost digits is still refused. */
export function idArgument(text: z.ZodString): z.ZodType<string> {
  return z.preprocess((given) => (Number.isSafeInteger(given) ? String(given) : given), text);
}

export const project = idArgument(z.string().trim().min(1).max(200))
  .optional()
  .describe("A project's slug or id. Leave it out for all.");
export const environment = z
  .string()
  .trim()
  .min(1)
  .max(200)
  .optional()
  .describe('Such as production. Leave it out for all.');
export const limit = z.int().min(1).max(100).default(25).describe('How many to give.');
export const cursor = z
  .string()
  .min(1)
  .max(500)
  .optional()
  .describe("The last page's next_cursor, with the other arguments unchanged.");
export const nextCursor = z.string().nullable().describe('Null on the last page.');

export const period = z
  .string()
  .trim()
  .regex(/^[1-9]\d{0,4}[mhdw]$/, 'give a number and m, h, d or w, such as 24h or 14d')
  .describe('How far to look back, such as 24h, 14d or 4w.');

export function hoursIn(text: string): number {
  return Number.parseInt(text, 10) * ({ m: 1 / 60, h: 1, d: 24, w: 168 }[text.slice(-1)] ?? 0);
}
