import { UserError } from '../../errors.ts';
import type { JsonObject } from '../../protocol/messages.ts';
import { listPrompts, listResources } from '../commands/inspector.ts';
import { jsonArguments, listOffered } from '../commands/tools.ts';
import { splitWords } from '../complete/words.ts';
import { api } from '../hub-api.ts';
import { note, print, withJson } from '../output.ts';
import { request } from '../request.ts';
import { printPrompt, printResource, printResult } from '../show/result.ts';
import { toolArguments } from '../tool-arguments.ts';
import { toolHelp } from '../tool-help.ts';
import { promptProperties } from './prompt-properties.ts';

const HELP = `TOOL [--ARG value]...         Call a tool. Quote as in a shell
TOOL {"ARG": value}           The same, with the arguments as JSON
help TOOL                     Show a tool's arguments
tools                         List tools
resources                     List resources
read URI                      Read one
prompts                       List prompts
prompt NAME [--ARG value]...  Get one
exit                          Leave

Add --json for the whole answer. Ctrl-C cancels a call. A line that starts with a space is not remembered.`;

type ShellCommand = (words: string[], signal?: AbortSignal) => Promise<void>;

export const COMMANDS: Record<string, ShellCommand> = {
  help: async ([tool]) => (tool ? showHelp(tool) : note(HELP)),
  tools: () => listOffered(undefined),
  resources: listResources,
  prompts: listPrompts,
  async read([uri], signal) {
    if (!uri) throw new UserError('BAD_ARGUMENT', 'Name a resource to read.', 'Type "resources" to list them.');
    await printResource(await request('resources/read', { uri }, undefined, signal));
  },
  async prompt([name, ...words], signal) {
    if (!name) throw new UserError('BAD_ARGUMENT', 'Name a prompt to get.', 'Type "prompts" to list them.');
    const given = toolArguments(words, { properties: await promptProperties(api, name) });
    await printPrompt(await request('prompts/get', { name, arguments: given }, undefined, signal));
  },
};

/** Gives false if a tool reported a failure, and throws for any other. */
export async function runLine(line: string, signal?: AbortSignal): Promise<boolean> {
  if (/^\s*(#|$)/.test(line)) return true;
  const [, tool, json, jsonFlag] = /^\s*(\w+)\s+(\{.*?)(\s--json)?\s*$/s.exec(line) ?? [];
  if (tool) return withJson(Boolean(jsonFlag), async () => call(tool, await jsonArguments(json), signal));

  const typed = splitWords(line);
  if (typed.at(-1)?.open) throw new UserError('BAD_ARGUMENT', 'A quotation mark is not closed.', 'Nothing was run.');
  const [name = '', ...rest] = typed.map(({ value }) => value);
  const end = rest.includes('--') ? rest.indexOf('--') : rest.length;
  const early = rest.slice(0, end);
  const words = [...early.filter((word) => word !== '--json'), ...rest.slice(end + 1)];
  return withJson(early.includes('--json'), async () => {
    const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
    if (early.includes('--help')) await (command ? note(HELP) : showHelp(name));
    else if (command) await command(words, signal);
    else return call(name, toolArguments(words, (await api.tools.get.query({ name })).inputSchema), signal);
    return true;
  });
}

async function call(name: string, given: JsonObject, signal?: AbortSignal): Promise<boolean> {
  const result = await request('tools/call', { name, arguments: given }, undefined, signal);
  await printResult(result);
  return !result.isError;
}

async function showHelp(name: string): Promise<void> {
  print(await api.tools.get.query({ name }), (tool) => toolHelp(tool, ''));
}
