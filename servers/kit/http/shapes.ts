import { z } from 'zod';

/** For a field that a service may leave out, or send as null or as something else. All of those become null. */
export function maybe<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema> | null> {
  return schema.nullable().catch(null);
}

export const maybeText = maybe(z.string().min(1));
export const maybeNumber = maybe(z.number());

/** A list that may be missing. */
export function listOf<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>[]> {
  return z
    .array(schema)
    .nullish()
    .transform((items) => items ?? []);
}

/** An id is a string, whichever way it was sent. */
export const idText = z.union([z.string(), z.int()]).transform(String);
