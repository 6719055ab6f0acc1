import type { Command } from 'commander';
import { UserError } from '../../errors.ts';
import { objectOf } from '../../protocol/messages.ts';
import { describeExpectations } from '../describe-checks.ts';
import { assignment, wholeNumber } from '../flags.ts';
import { api } from '../hub-api.ts';
import { localTime, note, print, printLine, table } from '../output.ts';
import { describeContent, request } from '../request.ts';
import { printPrompt, printResource } from '../show/result.ts';
import { call, jsonArguments } from './tools.ts';

export function addInspectorCommands(program: Command): void {
  addResourceCommands(program);
  addSavedRequestCommands(program);

  program
    .command('request <method> [params]')
    .description('send any MCP request, with its params as JSON')
    .option('--server <id>', 'to one server, under its own names')
    .action(async (method: string, params: string | undefined, { server }: { server?: string }) =>
      print(await request(method, await jsonArguments(params), server), (result) => JSON.stringify(result, null, 2)),
    );

  program
    .command('traffic [peer]')
    .description('show the latest raw messages, of all or of one server or client')
    .option('-f, --follow', 'go on showing new ones')
    .action(showTraffic);

  program
    .command('questions')
    .description("list servers' questions that wait for you")
    .action(async () =>
      print((await api.hub.state.query()).questions, (questions) =>
        table(
          questions.map(({ id, server, method, params }) => ({ id, server, question: params.message ?? method })),
          'No question is waiting.',
        ),
      ),
    );

  program
    .command('answer <id> [result]')
    .description('answer a question with its MCP result as JSON; with none, decline it')
    .action(async (id: string, result: string | undefined) => {
      await api.inspector.answer.mutate({ id, result: result === undefined ? undefined : await jsonArguments(result) });
      print({ id }, () => (result === undefined ? 'Declined.' : 'Answered.'));
    });
}

function addResourceCommands(program: Command): void {
  program.command('resources').description('list resources and their templates').action(listResources);

  program
    .command('read <uri>')
    .description('read a resource')
    .option('-f, --follow', 'read it again each time it changes')
    .action(async (uri: string, { follow }: { follow?: boolean }) => {
      if (!follow) return printResource(await request('resources/read', { uri }));
      for await (const _change of await api.inspector.watch.query({ client: 'cli', uri }))
        printLine(await request('resources/read', { uri }), ({ contents }) => describeContent(contents));
    });

  program.command('prompts').description('list prompts').action(listPrompts);

  program
    .command('prompt <name>')
    .description('get a prompt')
    .option('--set <argument=value>', 'one of its arguments', assignment)
    .action(async (name: string, { set }: { set?: Record<string, string> }) =>
      printPrompt(await request('prompts/get', { name, arguments: set })),
    );
}

export async function listResources(): Promise<void> {
  const { resources, resourceTemplates } = await api.tools.offered.query();
  const rows = [...resources, ...resourceTemplates].map((each) => ({
    uri: each.uri ?? each.uriTemplate,
    name: each.name,
    type: each.mimeType,
  }));
  print({ resources, resourceTemplates }, () => table(rows, 'No server offers a resource.'));
}

export async function listPrompts(): Promise<void> {
  const { prompts } = await api.tools.offered.query();
  const rows = prompts.map((each) => ({
    prompt: each.name,
    arguments: each.arguments?.map(({ name }) => name).join(', '),
    description: each.description,
  }));
  print(prompts, () => table(rows, 'No server offers a prompt.'));
}

function addSavedRequestCommands(program: Command): void {
  program
    .command('replay')
    .description('make a logged call again')
    .argument('<id>', 'its id in the log', wholeNumber)
    .action(async (id: number) => {
      const logged = await api.calls.get.query({ id });
      if (!logged.payloadsKept) {
        const reason = `The log has no arguments for call ${id}, since payload logging was off.`;
        throw new UserError('NOT_LOGGED', reason, 'Make it with "patchbay call".');
      }
      if (logged.argumentsCut || JSON.stringify(logged.arguments).includes('[secret]')) {
        throw new UserError(
          'NOT_WHOLE',
          `The log does not hold the whole arguments of call ${id}.`,
          'Make it with "patchbay call".',
        );
      }
      await call(logged.tool, objectOf(logged.arguments));
    });

  program
    .command('requests')
    .description('list saved requests')
    .option('--delete <name>', 'delete one')
    .action(async (options: { delete?: string }) => {
      if (options.delete !== undefined) await api.inspector.forget.mutate({ name: options.delete });
      print(await api.inspector.saved.query(), (requests) =>
        table(
          requests.map(({ name, tool, arguments: given, expect }) => ({
            name,
            tool,
            arguments: JSON.stringify(given),
            expects: expect && describeExpectations(expect),
          })),
          'No request is saved. Save one with "patchbay call TOOL --save NAME".',
        ),
      );
    });

  program
    .command('run <name>')
    .description('run a saved request')
    .action(async (name: string) => {
      const saved = (await api.inspector.saved.query()).find((each) => each.name === name);
      if (!saved)
        throw new UserError('UNKNOWN_REQUEST', `There is no saved request "${name}".`, 'See "patchbay requests".');
      await call(saved.tool, saved.arguments);
    });
}

async function showTraffic(only: string | undefined, { follow = false }: { follow?: boolean }): Promise<void> {
  for await (const batch of await api.inspector.traffic.query({ follow })) {
    const entries = batch.filter(({ peer }) => only === undefined || peer === only);
    const line = ({ at, side, peer, direction, text }: (typeof batch)[number]): string =>
      `${localTime(at)}  ${direction === 'in' ? 'from' : 'to'} ${side} ${peer}  ${text}`;
    if (follow) for (const entry of entries) printLine(entry, line);
    else print(entries, () => entries.map(line).join('\n'));
    if (!follow && entries.length === 0) note('No message has passed since the hub started.');
  }
}
