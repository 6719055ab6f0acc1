import type { CompleterResult } from 'node:readline';
import type { Candidate } from '../../api/routers/shell.ts';
import { objectOf } from '../../protocol/messages.ts';
import { argumentCandidates, ifQuick, matching, namesOf, plain, toolCandidates } from '../complete/candidates.ts';
import { splitAtCursor, typedAs } from '../complete/words.ts';
import { runningApi } from '../hub-api.ts';
import { promptProperties } from './prompt-properties.ts';
import { COMMANDS } from './run-line.ts';

/** A value that ends so is the start of an address. */
const UNFINISHED = /[/:=]$/;

export async function completeLine(line: string): Promise<CompleterResult> {
  const { before, current } = splitAtCursor(line);
  const { raw, value: typed, open } = current;
  const endings = matching(await candidatesAfter(before, typed), typed).flatMap(
    ({ value }) => typedAs(value.slice(typed.length), open) ?? [],
  );
  const finish = endings.length === 1 && !UNFINISHED.test(typed + endings[0]) ? `${open ?? ''} ` : '';
  return [endings.map((ending) => raw + ending + finish), raw];
}

async function candidatesAfter([first, ...rest]: string[], typed: string): Promise<Candidate[]> {
  if (first === undefined) return [...plain([...Object.keys(COMMANDS), 'exit']), ...(await namesOf('tools'))];
  if (!Object.hasOwn(COMMANDS, first)) return toolCandidates(first, rest, typed);
  const [name, ...words] = rest;
  if (name === undefined) {
    const kind = ({ help: 'tools', read: 'resources', prompt: 'prompts' } as const)[first];
    return kind ? namesOf(kind) : [];
  }
  if (first !== 'prompt') return [];
  const properties = (await ifQuick(promptProperties(runningApi, name))) ?? {};
  return argumentCandidates(properties, words, typed, async (argument) =>
    plain((await ifQuick(suggestions(name, argument, typed.replace(/^--[^=]+=/, '')))) ?? []),
  );
}

/** What the server suggests for an argument of its prompt. */
async function suggestions(prompt: string, name: string, value: string): Promise<string[]> {
  const params = { ref: { type: 'ref/prompt', name: prompt }, argument: { name, value } };
  const input = { client: 'cli', method: 'completion/complete', params, canAnswer: false } as const;
  for await (const event of await runningApi.inspector.request.mutate(input)) {
    if (event.type === 'result') return [objectOf(event.result.completion).values ?? []].flat().map(String);
  }
  return [];
}
