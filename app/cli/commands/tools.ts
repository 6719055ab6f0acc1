import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { type ParseError, parse } from 'jsonc-parser';
import { decodeText } from '../../../servers/kit/files/decode-text.ts';
import { UserError } from '../../errors.ts';
import { isObject, type JsonObject } from '../../protocol/messages.ts';
import { api } from '../hub-api.ts';
import { count, isJson, note, print, quoted, table } from '../output.ts';
import { request } from '../request.ts';
import { printResult } from '../show/result.ts';
import { toolArguments } from '../tool-arguments.ts';
import { toolHelp } from '../tool-help.ts';

const NO_TOOLS = 'No tool is offered. See "patchbay tools --all".';
const ONLY_OWN =
  'These are only Patchbay\'s own tools. Add a server with "patchbay add", or a device with "patchbay pair".';

export function addToolCommands(program: Command): void {
  program
    .command('tools')
    .description('list the tools that clients are offered')
    .option('--all', 'also those that are switched off or withheld, with risk, uses and token cost')
    .option('--client <name>', 'as this client has them')
    .action(async ({ all, client }: { all?: boolean; client?: string }) => {
      await (all ? listAll(client) : listOffered(client));
      if (!isJson() && (await api.hub.state.query()).servers.length === 0) note(ONLY_OWN);
    });

  program
    .command('call [tool] [arguments...]')
    .usage('<tool> [--ARG value]... [options]')
    .description('call a tool')
    .option('--arguments <json>', 'the arguments as one JSON object, or "-" to read it from stdin')
    .option('--save <name>', 'save the request under a name, and do not run it')
    .helpOption(false)
    // No "-h", which commander would also find in a value such as "-hello".
    .option('--help', "show this help, or after a tool's name, its arguments")
    .allowUnknownOption()
    .action(callCommand);

  for (const [verb, enabled] of [
    ['enable', true],
    ['disable', false],
  ] as const) {
    program
      .command(`${verb}-tool <tools...>`)
      .description(`switch single tools ${enabled ? 'on' : 'off'}`)
      .action(async (names: string[]) => {
        await api.tools.switch.mutate({ names, enabled });
        print({ names, enabled }, () => `Switched ${enabled ? 'on' : 'off'} ${count(names.length, 'tool')}.`);
      });
  }
}

async function callCommand(
  tool: string | undefined,
  words: string[],
  options: { arguments?: string; save?: string; help?: boolean },
  command: Command,
): Promise<void> {
  if (tool === undefined || tool === '-h') return command.help({ error: !tool && !options.help });
  const definition = await api.tools.get.query({ name: tool });
  if (options.help || words[0] === '-h') return print(definition, () => toolHelp(definition, 'patchbay call '));
  const given = {
    ...(await jsonArguments(options.arguments)),
    ...toolArguments(
      words.filter((word) => word !== '--'),
      definition.inputSchema,
    ),
  };
  if (options.save === undefined) return call(tool, given);
  const saved = { name: options.save, tool, arguments: given };
  await api.inspector.save.mutate(saved);
  print(saved, () => `Saved. Run it with: patchbay run ${quoted(saved.name)}`);
}

/** A tool's own failure is a failure of the command. */
export async function call(name: string, given: JsonObject): Promise<void> {
  const result = await request('tools/call', { name, arguments: given });
  await printResult(result);
  if (result.isError) process.exitCode = 1;
}

export async function jsonArguments(given: string | undefined): Promise<JsonObject> {
  if (given === undefined) return {};
  const text = given === '-' ? decodeText(await buffer(process.stdin), 'The input') : given;
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length === 0 && isObject(value)) return value;
  throw new UserError('BAD_ARGUMENT', 'That is not a JSON object.', `Write it like '{"name": "value"}'.`);
}

export async function listOffered(client: string | undefined): Promise<void> {
  const { tools } = await api.tools.offered.query({ client });
  print(tools, () =>
    table(
      tools.map(({ name, description }) => ({ tool: name, description })),
      NO_TOOLS,
    ),
  );
}

async function listAll(client: string | undefined): Promise<void> {
  print(await api.tools.list.query({ client }), (tools) => {
    const rows = tools.map(({ name, offered, withheld, review, permission, risk, uses, estimatedTokens }) => ({
      tool: name,
      state: [withheld ? 'withheld' : offered ? 'on' : 'off', review].filter(Boolean).join(', '),
      permission: permission.action,
      risk,
      uses,
      tokens: estimatedTokens,
    }));
    return [
      table(rows, NO_TOOLS),
      ...tools.flatMap(({ name, withheld }) => (withheld ? `${name}: ${withheld}` : [])),
    ].join('\n');
  });
}
