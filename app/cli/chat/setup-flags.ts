import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { readText } from '../../../servers/kit/files/json-file.ts';
import type { Setup, SetupChange } from '../../assistant/setup.ts';
import { UserError } from '../../errors.ts';
import { api } from '../hub-api.ts';

/** Commander would store a null from a parser as an empty text, so flags keep their words until they are used. */
export type SetupFlags = Partial<Record<keyof Setup | 'systemFile', string>>;

const UNSET = 'default';

export function withSetupFlags(command: Command): Command {
  return command
    .option('--provider <name>', 'the provider to ask')
    .option('--model <name>', `its model, or "${UNSET}"`)
    .option('--servers <ids>', 'the servers that it sees, with commas between them, or "all" or "none"')
    .option('--system <text>', 'the system prompt')
    .addOption(new Option('--system-file <file>', 'the system prompt, from a file').conflicts('system'))
    .option('--temperature <number>', `0 to 2, or "${UNSET}"`, numberOrUnset)
    .option('--top-p <number>', `0 to 1, or "${UNSET}"`, numberOrUnset)
    .option('--max-output-tokens <number>', `the longest reply, or "${UNSET}"`, numberOrUnset)
    .option('--max-steps <number>', 'how often the model is asked for one message', number)
    .option('--context-tokens <number>', 'older messages are left out of a request past this size', number);
}

export async function setupChangeOf(flags: SetupFlags): Promise<SetupChange> {
  const numberOf = (text: string | undefined): number | undefined => (text === undefined ? text : Number(text));
  const optional = (text: string | undefined): number | null | undefined => (text === UNSET ? null : numberOf(text));
  return {
    provider: flags.provider,
    model: flags.model === UNSET ? null : flags.model,
    servers: flags.servers === undefined ? undefined : await serversOf(flags.servers),
    system: flags.systemFile === undefined ? flags.system : readSystemPrompt(resolve(flags.systemFile)),
    temperature: optional(flags.temperature),
    topP: optional(flags.topP),
    maxOutputTokens: optional(flags.maxOutputTokens),
    maxSteps: numberOf(flags.maxSteps),
    contextTokens: numberOf(flags.contextTokens),
  };
}

export function describeSetup({ provider, servers, system, ...rest }: Setup): string {
  const facts = {
    provider: provider ?? 'none',
    ...rest,
    servers: servers ? servers.join(',') || 'none' : 'all',
    system,
  };
  return Object.entries(facts)
    .map(([name, value]) => `${name.replace(/[A-Z]/g, '-$&').toLowerCase().padEnd(19)}${value ?? UNSET}`)
    .join('\n');
}

async function serversOf(list: string): Promise<string[] | null> {
  if (list === 'all') return null;
  if (list === 'none') return [];
  const ids = list.split(/[\s,]+/).filter(Boolean);
  const known = (await api.assistant.offerings.query()).servers.map(({ id }) => id);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown === undefined) return ids;
  const nextStep = `Choose from: ${[...known, 'all', 'none'].join(', ')}.`;
  throw new UserError('UNKNOWN_SERVER', `No server "${unknown}" offers the assistant anything.`, nextStep);
}

function readSystemPrompt(path: string): string {
  const text = readText(path);
  if (text === undefined) throw new UserError('FILE_MISSING', `There is no file ${path}.`, 'Check its path.');
  if (!text.trim()) throw new UserError('FILE_EMPTY', `${path} is empty.`, 'For no system prompt, write --system "".');
  return text.replace(/\r\n?/g, '\n').trim();
}

function number(text: string): string {
  if (!/^(\d+\.?\d*|\.\d+)$/.test(text)) throw new InvalidArgumentError('It must be a number.');
  return text;
}

function numberOrUnset(text: string): string {
  return text === UNSET ? text : number(text);
}
