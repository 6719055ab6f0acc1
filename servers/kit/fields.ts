import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute } from 'node:path';
import { z } from 'zod';

export function text(title: string, description?: string, example?: string): z.ZodString {
  return z
    .string()
    .trim()
    .min(1)
    .meta({ title, description, examples: example ? [example] : undefined });
}

export function secret(title: string, description?: string): z.ZodString {
  return z.string().min(1).meta({ title, description, secret: true });
}

export function toggle(title: string, initial: boolean, description?: string): z.ZodDefault<z.ZodBoolean> {
  return z.boolean().default(initial).meta({ title, description });
}

/** Few people need these fields, so a form folds them away. */
export function advanced<Shape extends Record<string, z.ZodType>>(shape: Shape): Shape {
  return Object.fromEntries(
    Object.entries(shape).map(([key, field]) => [key, field.meta({ ...field.meta(), advanced: true })]),
  ) as Shape;
}

export function port(title: string, initial: number): z.ZodDefault<z.ZodInt> {
  return z.int().min(1).max(65_535).default(initial).meta({ title });
}

/** Comes out with no slash at its end. */
export function webAddress(title: string, description?: string, example?: string): z.ZodType<string, string> {
  return text(title, description, example)
    .refine((value) => /^https?:\/\//i.test(value) && URL.canParse(value), 'start it with http:// or https://')
    .overwrite((value) => value.replace(/\/+$/, ''));
}

type PathKind = 'folder' | 'file' | 'new file' | 'any';

/** No shell stands between Patchbay and a server, so `~` is spelled out here. The CLI completes a relative path. */
export function path(kind: PathKind, title?: string, description?: string): z.ZodType<string, string> {
  return z
    .string()
    .trim()
    .min(1, { abort: true, error: 'give a path' })
    .overwrite((value) => value.replace(/^"(.+)"$/, '$1').replace(/^~(?=$|[\\/])/, homedir))
    .superRefine((value, context) => {
      const message = pathProblem(kind, value);
      if (message) context.addIssue({ code: 'custom', message });
    })
    .meta({ title, description, path: true });
}

/** Checked as a whole, so that a message names the path and not its place in the list. */
export function folders(title: string, description: string): z.ZodType<string[], string[]> {
  return z
    .array(path('any'))
    .min(1)
    .superRefine((values, context) => {
      for (const message of values.flatMap((value) => pathProblem('folder', value) ?? []))
        context.addIssue({ code: 'custom', message });
    })
    .meta({ title, description });
}

function pathProblem(kind: PathKind, value: string): string | undefined {
  if (kind === 'any') return undefined;
  if (!isAbsolute(value)) return `"${value}" is not a full path`;
  if (kind === 'new file') return pathProblem('folder', dirname(value));
  try {
    return statSync(value).isDirectory() === (kind === 'folder') ? undefined : `${value} is not a ${kind}`;
  } catch {
    return `there is no ${kind} ${value}`;
  }
}
