import { type ParseError, parse } from 'jsonc-parser';
import { z } from 'zod';
import { describeIssues } from '../../../servers/kit/files/json-file.ts';
import { ifValid, looseText, plainText, webLink } from '../foreign-form.ts';
import { refusal } from './refusal.ts';

const launch = z.object({
  command: z.string().min(1).optional(),
  args: z.array(looseText).nullish(),
  env: z.record(z.string(), looseText).nullish(),
});

const setting = z.object({
  type: ifValid(z.string()),
  title: ifValid(z.string()),
  description: ifValid(z.string()),
  required: ifValid(z.boolean()),
  default: z.unknown().optional(),
  multiple: ifValid(z.boolean()),
  sensitive: ifValid(z.boolean()),
  min: ifValid(z.number()),
  max: ifValid(z.number()),
});

/** Strict about what decides the command, and forgiving about what is only shown. */
const manifest = z.object({
  name: z.string().min(1),
  version: looseText,
  display_name: ifValid(z.string()),
  description: ifValid(z.string()),
  author: ifValid(z.object({ name: z.string() })),
  homepage: webLink,
  server: z.object({
    type: z.string(),
    entry_point: z.string().optional(),
    mcp_config: launch.extend({ platform_overrides: z.record(z.string(), launch).nullish() }).optional(),
  }),
  compatibility: ifValid(
    z.object({ platforms: ifValid(z.array(z.string())), runtimes: ifValid(z.record(z.string(), z.string())) }),
  ),
  user_config: z.record(z.string(), setting).nullish(),
});

export type BundleManifest = z.output<typeof manifest>;

export function readManifest(text: string): BundleManifest {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors[0])
    throw refusal(`its manifest.json is not valid JSON at line ${text.slice(0, errors[0].offset).split('\n').length}`);
  const { data, error } = manifest.safeParse(value, {
    error: ({ input }) => (input === undefined ? 'missing' : undefined),
  });
  if (!data) throw refusal(`its manifest.json is not right (${plainText(describeIssues(error))})`);
  return data;
}
