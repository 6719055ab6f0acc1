import { type Command, Option } from 'commander';
import type { Approval } from '../../policy/approvals.ts';
import { duration } from '../flags.ts';
import { api } from '../hub-api.ts';
import { note, print } from '../output.ts';

export function addApprovalCommands(program: Command): void {
  program
    .command('approvals')
    .description('list the calls that wait for you')
    .option('--timeout <time>', 'set how long a call waits before it is denied (default: 5m)', duration)
    .action(async ({ timeout }: { timeout?: number }) => {
      if (timeout !== undefined) await api.rules.set.mutate({ approvalSeconds: timeout });
      const { approvals } = await api.hub.state.query();
      note(approvals.length > 0 ? 'Answer with "patchbay approve ID" or "patchbay deny ID".\n' : 'No call is waiting.');
      print(approvals, () => approvals.map(describe).join('\n\n'));
    });

  program
    .command('approve <id>')
    .description('let a waiting call run')
    .addOption(
      new Option('--for <time>', "and this client's later calls to the tool, for a while")
        .argParser(duration)
        .conflicts('always'),
    )
    .option('--always', 'and all of them')
    .action(async (id: string, options: { for?: number; always?: boolean }) =>
      print(
        await api.approvals.approve.mutate({ id, lasting: options.always ? 'always' : options.for }),
        ({ tool, client }) => `Approved ${tool} for "${client}".`,
      ),
    );

  program
    .command('deny <id>')
    .description('refuse a waiting call')
    .action(async (id: string) =>
      print(await api.approvals.deny.mutate({ id }), ({ tool, client }) => `Denied ${tool} for "${client}".`),
    );
}

function describe({ id, client, tool, rule, arguments: given }: Approval): string {
  return `${id}  "${client}" wants to call ${tool}\nAsked by ${rule}.\n${JSON.stringify(given, null, 2)}`;
}
