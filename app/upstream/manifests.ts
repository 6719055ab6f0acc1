import { z } from 'zod';
import type { DeviceKind, Settings } from '../../servers/kit/device-kind.ts';
import { describeIssues } from '../../servers/kit/files/json-file.ts';
import type { Manifest } from '../../servers/kit/manifest.ts';
import { UserError } from '../errors.ts';
import { type JsonObject, objectOf } from '../protocol/messages.ts';
import type { DeviceSettings, ServerSettings } from '../settings/schema.ts';
import { BUNDLED } from './bundled.ts';

export function manifestOf(kind: string): Manifest {
  const manifest = BUNDLED.find((candidate) => candidate.kind === kind);
  if (manifest) return manifest;
  throw new UserError(
    'UNKNOWN_KIND',
    `There is no bundled server "${kind}".`,
    `Choose from: ${BUNDLED.map((each) => each.kind).join(', ')}.`,
  );
}

export const DEVICE_KINDS: (DeviceKind & { family: string })[] = BUNDLED.flatMap(({ kind: family, deviceKinds = [] }) =>
  deviceKinds.map((deviceKind) => ({ ...deviceKind, family })),
);

export function deviceKindOf(kind: string): (typeof DEVICE_KINDS)[number] {
  const found = DEVICE_KINDS.find((candidate) => candidate.kind === kind.toLowerCase());
  if (found) return found;
  throw new UserError(
    'UNKNOWN_KIND',
    `There is no kind of device "${kind}".`,
    `Choose from: ${DEVICE_KINDS.map((each) => each.kind).join(', ')}.`,
  );
}

export function isFamily({ source }: ServerSettings): boolean {
  return source.type === 'bundled' && DEVICE_KINDS.some(({ family }) => family === source.kind);
}

export function hasForeignTools({ source }: ServerSettings): boolean {
  return source.type !== 'bundled' || BUNDLED.some((each) => each.kind === source.kind && each.hasForeignTools);
}

function isListed(list: 'askBefore' | 'askBeforeActing' | 'stops', { source }: ServerSettings, tool: string): boolean {
  return source.type === 'bundled' && BUNDLED.some((each) => each.kind === source.kind && each[list]?.includes(tool));
}

export function asksByDefault(server: ServerSettings, tool: string): boolean {
  return isListed('askBefore', server, tool) || asksOnlyToAct(server, tool);
}

export function asksOnlyToAct(server: ServerSettings, tool: string): boolean {
  return isListed('askBeforeActing', server, tool);
}

/** Only a bundled manifest can say so, whatever another server calls its tools. */
export function isStop(server: ServerSettings, tool: string): boolean {
  return isListed('stops', server, tool);
}

export function familyOf(device: DeviceSettings): string | undefined {
  return DEVICE_KINDS.find(({ kind }) => kind === device.kind)?.family;
}

/** A manifest's settings as JSON Schema, from which forms are built. Secret fields have `secret: true`. */
export function formSchema(schema: z.ZodObject): JsonObject {
  return z.toJSONSchema(schema, { io: 'input' }) as JsonObject;
}

/** Checks settings against a manifest. Text from a command line becomes the type that the field wants. */
export function checkSettings(schema: z.ZodObject, given: Settings): Settings {
  const fields = objectOf(formSchema(schema).properties);
  const flagFor = (key: string): string => (objectOf(fields[key]).secret ? `--secret ${key}` : `--set ${key}=…`);
  const nextStep = `The settings are: ${Object.keys(fields).map(flagFor).join(', ') || 'none'}.`;
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(fields, key));
  if (unknown) throw new UserError('BAD_SETTING', `There is no setting "${unknown}".`, nextStep);
  const typed = Object.entries(given).map(([key, value]) => [key, typedValue(value, objectOf(fields[key]))]);
  const checked = schema.safeParse(Object.fromEntries(typed), {
    error: ({ input }) => (input === undefined ? 'missing' : undefined),
  });
  if (!checked.success)
    throw new UserError('BAD_SETTING', `Check the settings: ${describeIssues(checked.error)}.`, nextStep);
  return checked.data;
}

export function splitSecrets(
  schema: z.ZodObject,
  settings: Settings,
): { plain: Settings; secrets: Record<string, string> } {
  const fields = objectOf(formSchema(schema).properties);
  const entries = Object.entries(settings).filter(([, value]) => value !== undefined);
  const isSecret = ([key]: [string, unknown]): boolean => objectOf(fields[key]).secret === true;
  return {
    plain: Object.fromEntries(entries.filter((entry) => !isSecret(entry))),
    secrets: Object.fromEntries(entries.filter(isSecret).map(([key, value]) => [key, String(value)])),
  };
}

function typedValue(value: unknown, field: JsonObject): unknown {
  if (typeof value !== 'string' || field.type === 'string' || field.type === undefined) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}
