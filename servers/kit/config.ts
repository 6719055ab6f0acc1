import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { describeIssues, Failure } from './failure.ts';
import { CONFIG_VARIABLE, type ServerConfig } from './manifest.ts';

const settings = z.record(z.string(), z.unknown()).default({});

/** The defaults are for a person who writes the variable themselves, to run a server without the hub. */
const Config = z.object({
  installationId: z.string().default('standalone'),
  dataFolder: z.string().min(1).optional(),
  settings,
  devices: z
    .array(
      z.object({
        id: z.string().min(1),
        kind: z.string().default(''),
        name: z.string().min(1),
        model: z.string().default(''),
        simulated: z.boolean().default(false),
        host: z.string().min(1),
        port: z.int().min(1).max(65_535),
        settings,
      }),
    )
    // Two connections to one device would knock each other off for ever.
    .refine((devices) => new Set(devices.map(({ id }) => id)).size === devices.length, 'Two devices have the same id')
    .default([]),
});

export function parseConfig(text: string | undefined, kind: string): ServerConfig {
  let json: unknown;
  try {
    json = JSON.parse(text?.trim() || '{}');
  } catch {
    // The parser's own message quotes the text, which holds secrets.
    throw invalidConfig('it is not JSON');
  }
  const parsed = Config.safeParse(json);
  if (!parsed.success) throw invalidConfig(describeIssues(parsed.error));
  return { dataFolder: join(homedir(), '.patchbay', 'standalone', kind), ...parsed.data };
}

function invalidConfig(problem: string): Failure {
  return new Failure({
    code: 'INVALID_CONFIG',
    reason: `${CONFIG_VARIABLE} cannot be used: ${problem}.`,
    nextStep: 'Correct it and start the server again.',
    retrySafe: true,
  });
}

/** The hub checked a server's settings when it saved them, but a file that they name may have gone since. */
export function readSettings<Schema extends z.ZodObject>(schema: Schema, given: unknown): z.output<Schema> {
  const parsed = schema.safeParse(given, { error: ({ input }) => (input === undefined ? 'missing' : undefined) });
  if (parsed.success) return parsed.data;
  throw new Failure({
    code: 'BAD_SETTING',
    reason: `The settings cannot be used: ${describeIssues(parsed.error)}.`,
    nextStep: 'Correct them and start the server again.',
    retrySafe: true,
  });
}
