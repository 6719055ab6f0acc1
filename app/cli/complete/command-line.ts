import type { Argument, Command, Option } from 'commander';
import type { Candidate } from '../../api/routers/shell.ts';
import { type NameKind, namesOf, plain, toolCandidates } from './candidates.ts';

/** What a placeholder stands for: by its command and its name, by its group of commands and its name, or by its name. */
const KINDS: Record<string, NameKind | null> = {
  'add id': null,
  'Servers: id': 'servers',
  'Devices: name': 'devices',
  'Devices: kind': 'deviceKinds',
  'prompt name': 'prompts',
  'run name': 'requests',
  'expect name': 'requests',
  'test --only': 'requests',
  'requests --delete': 'requests',
  tool: 'tools',
  tools: 'tools',
  pattern: 'tools',
  uri: 'resources',
  server: 'servers',
  client: 'clients',
  '--tool': 'tools',
  '--server': 'servers',
  '--client': 'clients',
  '--bundled': 'bundled',
  '--device': 'devices',
};

/** What may follow `before`, which are the words after "patchbay". It reads the commands' own declarations. */
export async function commandLineCandidates(command: Command, before: string[], typed: string): Promise<Candidate[]> {
  const help = command.createHelp();
  const options = help.visibleOptions(command);
  const flags = options.map(({ long = '', description }) => ({ value: long, description }));
  const positional: string[] = [];
  let waiting: Option | undefined;
  for (const [index, word] of before.entries()) {
    const rest = before.slice(index + 1);
    const inner = command.commands.find((each) => each.name() === word);
    if (waiting) waiting = undefined;
    else if (word === '--') return [];
    else if (word.startsWith('-'))
      waiting = options.find(({ long, short, required }) => required && [long, short].includes(word));
    else if (inner) return commandLineCandidates(inner, rest, typed);
    else if (takesToolFlags(command))
      return [...(await toolCandidates(word, rest, typed)), ...(typed.startsWith('-') ? flags : [])];
    else positional.push(word);
  }
  if (waiting) return valuesFor(command, waiting, waiting.long ?? '');
  if (typed.startsWith('-')) return flags;
  const inner = positional.length > 0 ? [] : help.visibleCommands(command);
  if (inner.length > 0) return inner.map((each) => ({ value: each.name(), description: each.description() }));
  const argument = command.registeredArguments.find(({ variadic }, index) => variadic || index === positional.length);
  return argument ? valuesFor(command, argument, argument.name()) : [];
}

function takesToolFlags({ registeredArguments: [first, second] }: Command): boolean {
  return first?.name() === 'tool' && second?.variadic === true;
}

async function valuesFor(command: Command, { argChoices }: Argument | Option, name: string): Promise<Candidate[]> {
  if (argChoices) return plain(argChoices);
  const keys = [`${command.name()} ${name}`, `${command.helpGroup()} ${name}`, name];
  const kind = keys.map((key) => KINDS[key]).find((found) => found !== undefined);
  return kind ? namesOf(kind) : [];
}
