import type { Candidate } from '../../api/routers/shell.ts';
import type { ApiClient } from '../../api/socket-client.ts';
import { type JsonObject, objectOf } from '../../protocol/messages.ts';
import { atMost, ignore } from '../../waiting.ts';
import { runningApi } from '../hub-api.ts';
import { oneLine } from '../output.ts';
import { argumentNamed, choicesOf, typesOf } from '../tool-arguments.ts';

const PATIENCE_MS = 2000;

type Names = Awaited<ReturnType<ApiClient['shell']['names']['query']>>;
export type NameKind = keyof Names;

/** Gives undefined when the hub is stopped, slow or has no answer: a key press starts nothing, and shows no error. */
export function ifQuick<T>(answer: Promise<T>): Promise<T | undefined> {
  return atMost(PATIENCE_MS, answer.catch(ignore));
}

export async function namesOf<Kind extends NameKind>(kind: Kind): Promise<Names[Kind]> {
  return (await ifQuick(runningApi.shell.names.query()))?.[kind] ?? [];
}

export function plain(values: string[]): Candidate[] {
  return values.map((value) => ({ value }));
}

/** Those that go on from what is typed. A value that could drive a terminal, or end a line, is never offered. */
export function matching(candidates: Candidate[], typed: string): Candidate[] {
  const safe = candidates.filter(({ value }) => value?.startsWith(typed) && !/[\p{C}\p{Zl}\p{Zp}]/u.test(value));
  const described = safe.map(({ value, description }) => ({ value, description: oneLine(description ?? '') }));
  return [...new Map(described.map((candidate) => [candidate.value, candidate])).values()];
}

/** What may come next among flags that are made from a schema. `before` are the words after the tool's name. */
export async function argumentCandidates(
  properties: JsonObject,
  before: string[],
  typed: string,
  suggest: (argument: string) => Promise<Candidate[]>,
): Promise<Candidate[]> {
  const argumentOf = (word = ''): string | undefined =>
    word.startsWith('--') ? argumentNamed(word.slice(2).replace(/=.*/s, ''), properties) : undefined;
  const typesFor = (name: string): string[] => typesOf(objectOf(properties[name]));
  const valuesOf = async (name: string): Promise<Candidate[]> => {
    const listed = [
      ...choicesOf(objectOf(properties[name])),
      ...(typesFor(name).includes('boolean') ? ['true', 'false'] : []),
    ];
    return listed.length > 0 ? plain(listed) : suggest(name);
  };

  const [attachedTo] = /^--[^=]+=/.exec(typed) ?? [];
  const attached = argumentOf(attachedTo);
  if (attached) return (await valuesOf(attached)).map((each) => ({ ...each, value: attachedTo + each.value }));

  const given = before.map(argumentOf);
  const flags = Object.entries(properties)
    .filter(([name]) => !given.includes(name) || typesFor(name).includes('array'))
    .map(([name, schema]) => ({ value: `--${name}`, description: String(objectOf(schema).description ?? '') }));
  const waiting = before.at(-1)?.includes('=') || typed.startsWith('--') ? undefined : given.at(-1);
  if (!waiting) return flags;
  return typesFor(waiting).includes('boolean') ? [...(await valuesOf(waiting)), ...flags] : valuesOf(waiting);
}

export async function toolCandidates(name: string, before: string[], typed: string): Promise<Candidate[]> {
  const tool = await ifQuick(runningApi.tools.get.query({ name }));
  return argumentCandidates(objectOf(tool?.inputSchema.properties), before, typed, async (argument) => {
    if (argument !== 'device_name') return [];
    const devices = await namesOf('devices');
    const own = devices.filter(({ family }) => name.startsWith(`${family}_`));
    return own.length > 0 ? own : devices;
  });
}
