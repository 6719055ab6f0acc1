import { Argument, type Command } from 'commander';
import type { z } from 'zod';
import type { Action, ruleSchema } from '../../policy/rules/schema.ts';
import { collect, duration, size, wholeNumber } from '../flags.ts';
import { api } from '../hub-api.ts';
import { note, print, table } from '../output.ts';
import { jsonArguments } from './tools.ts';

interface Scope {
  server?: string;
  client?: string;
  role?: string;
}

const actionArgument = (): Argument => new Argument('<action>').choices(['allow', 'ask', 'block']);

export function addRuleCommands(program: Command): void {
  const rule = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<pattern>', 'a glob over tool names, such as "mail_*"')
      .option('--server <id>', "only this server's tools")
      .option('--client <name>', 'only for this client')
      .option('--role <role>', 'only for clients with this role');

  rule('permit', 'allow, ask before, or block tools')
    .addArgument(actionArgument())
    .option('--when <condition>', 'only for some arguments, such as "speed > 7"')
    .action((tools: string, action: Action, flags: Scope) => save({ kind: 'permit', tools, action }, flags));

  rule('note', "add a note to tools' results")
    .argument('<text>')
    .action((tools: string, text: string, flags: Scope) => save({ kind: 'note', tools, text }, flags));

  rule('mask', "remove fields or patterns from tools' results")
    .option('--field <name>', 'a field, at any depth, such as salary or owner.phone', collect)
    .option('--find <pattern>', 'email, card, token or a /regular expression/', collect)
    .option('--partly', 'leave a hint of the value')
    .action((tools: string, { field, find, ...flags }: Scope & { field?: string[]; find?: string[] }) =>
      save({ kind: 'mask', tools, fields: field, patterns: find }, flags),
    );

  rule('limit', "limit each client's calls to tools")
    .argument('<calls>', 'how many', wholeNumber)
    .argument('[time]', 'in how long', duration, 60)
    .action((tools: string, calls: number, seconds: number, flags: Scope) =>
      save({ kind: 'rate', tools, calls, seconds }, flags),
    );

  rule('cache', "reuse read-only tools' results")
    .argument('<time>', 'for how long', duration)
    .action((tools: string, seconds: number, flags: Scope) => save({ kind: 'cache', tools, seconds }, flags));

  rule('once', 'refuse an identical call that is not safe to repeat')
    .argument('<time>', 'within how long', duration)
    .action((tools: string, seconds: number, flags: Scope) => save({ kind: 'once', tools, seconds }, flags));

  rule('cap', "cut tools' results to a size, and keep the rest as a resource")
    .argument('<size>', 'in bytes, or such as 20kb', size)
    .action((tools: string, bytes: number, flags: Scope) => save({ kind: 'cap', tools, bytes }, flags));

  program
    .command('rules')
    .description('list rules')
    .option('--delete <id>', 'delete one')
    .action(async (options: { delete?: string }) => {
      if (options.delete !== undefined)
        note(`Deleted: ${(await api.rules.remove.mutate({ id: options.delete })).summary}.`);
      print(await api.rules.list.query(), (policy) =>
        [
          ...policy.rules.map(({ id, summary }) => `${id}  ${summary}`),
          `Where no rule applies: ${policy.default}.`,
        ].join('\n'),
      );
    });

  program
    .command('default')
    .description('set what happens to a tool that no rule covers')
    .addArgument(actionArgument())
    .action(async (action: Action) => {
      await api.rules.set.mutate({ default: action });
      print({ default: action }, () => `Where no rule applies: ${action}.`);
    });

  program
    .command('why <tool> [arguments]')
    .description('show which rule decides a call, with its arguments as JSON')
    .option('--client <name>', 'for this client', '')
    .action(async (tool: string, given: string | undefined, { client }: { client: string }) =>
      print(
        await api.rules.explain.query({ client, tool, arguments: await jsonArguments(given) }),
        ({ action, by }) => `${action}, by ${by}`,
      ),
    );

  addRoleCommands(program);
}

function addRoleCommands(program: Command): void {
  program
    .command('roles')
    .description('list roles')
    .option('--add <role>', 'add one')
    .option('--delete <role>', 'delete one, with its rules')
    .action(async (options: { add?: string; delete?: string }) => {
      if (options.add !== undefined) await api.rules.addRole.mutate({ name: options.add });
      if (options.delete !== undefined) await api.rules.removeRole.mutate({ name: options.delete });
      print((await api.rules.list.query()).roles, (roles) => roles.join('\n'));
    });

  program
    .command('access [client]')
    .description("show clients' roles, or set one's")
    .option('--role <role>', 'give it a role, such as read-only')
    .option('--no-role', 'take its role away')
    .option('--search-mode', 'offer it three tools that search, describe and call')
    .option('--no-search-mode', 'offer it the whole inventory')
    .action(async (name: string | undefined, { role, searchMode }: { role?: string | false; searchMode?: boolean }) => {
      if (role !== undefined || searchMode !== undefined)
        await api.rules.setClient.mutate({ name: name ?? '', role: role === false ? null : role, searchMode });
      const clients = (await api.rules.clients.query()).filter((client) => (name ?? client.name) === client.name);
      const rows = clients.map((each) => ({
        client: each.name,
        role: each.role,
        mode: each.searchMode ? 'search' : 'all tools',
        tools: each.tools,
      }));
      print(clients, () =>
        [
          table(rows, 'No client has a role or has called yet.'),
          ...clients.flatMap(({ warning }) => warning ?? []),
        ].join('\n'),
      );
    });
}

async function save(
  rule: z.input<typeof ruleSchema>,
  { json: _json, ...flags }: Scope & { json?: boolean },
): Promise<void> {
  const saved = await api.rules.save.mutate({ ...rule, ...flags });
  if (saved.matches === 0) note('No tool matches it yet. See "patchbay tools --all".');
  print(saved, ({ id, summary }) => `Saved rule ${id}: ${summary}.`);
}
