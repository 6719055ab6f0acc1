import { type Command, Option } from 'commander';
import { type CallFilter, type CallRecord, type CallSummary, OUTCOMES } from '../../activity/call-record.ts';
import { UserError } from '../../errors.ts';
import { duration, wholeNumber } from '../flags.ts';
import { api } from '../hub-api.ts';
import { isJson, localTime, print, printLine, table } from '../output.ts';

const PAGE = 200;
const BY_DEFAULT = 'Allowed by the default';

type FilterFlags = Pick<CallFilter, 'client' | 'server' | 'tool' | 'outcome' | 'search'> & { since?: number };

export function addCallCommands(program: Command): void {
  withFilter(program.command('log').description('show the latest calls, oldest first'))
    .option('-n, --limit <number>', 'how many (default: 50, or 1000 with --json)', wholeNumber)
    .option('-f, --follow', 'go on showing calls as they end; with --json, one a line')
    .action(
      async ({
        limit = isJson() ? 1000 : 50,
        follow,
        ...flags
      }: FilterFlags & { limit?: number; follow?: boolean }) => {
        if (follow) return followLog(filterFrom(flags), limit);
        print(await latest(filterFrom(flags), limit), callTable);
      },
    );

  withFilter(program.command('export').description('write the log to stdout, newest first'))
    .addOption(new Option('--format <format>').choices(['jsonl', 'csv']).default('jsonl'))
    .action(async ({ format, ...flags }: FilterFlags & { format: 'jsonl' | 'csv' }) => {
      for await (const text of await api.calls.export.query({ filter: filterFrom(flags), format }))
        process.stdout.write(text);
    });

  program
    .command('cancel')
    .description('cancel a running call')
    .argument('<id>', 'its id in the log', wholeNumber)
    .action(async (id: number) => {
      await api.calls.cancel.mutate({ id });
      print({ id, cancelled: true }, () => `Call ${id} was cancelled.`);
    });
}

function withFilter(command: Command): Command {
  return command
    .option('--client <name>', "only this client's calls")
    .option('--server <id>', "only this server's")
    .option('--tool <name>', "only this tool's")
    .addOption(new Option('--outcome <outcome>', 'only those that ended so').choices(OUTCOMES))
    .option('--search <text>', 'only those with this text in a name, the arguments or the result')
    .option('--since <time>', 'only those of the last 15m, 2h, 7d…', duration);
}

function filterFrom({ client, server, tool, outcome, search, since }: FilterFlags): CallFilter {
  return {
    client,
    server,
    tool,
    outcome,
    search,
    since: since === undefined ? undefined : new Date(Date.now() - since * 1000).toISOString(),
  };
}

async function latest(filter: CallFilter, limit: number): Promise<CallRecord[]> {
  const calls: CallRecord[] = [];
  while (calls.length < limit) {
    const page = await api.calls.records.query({
      filter: { ...filter, before: calls.at(-1)?.id },
      limit: Math.min(PAGE, limit - calls.length),
    });
    calls.push(...page);
    if (page.length < PAGE) break;
  }
  return calls.reverse();
}

async function followLog(filter: CallFilter, limit: number): Promise<void> {
  const show = (call: CallSummary): void => printLine(call, () => Object.values(row(call)).join('  ').trimEnd());
  const isShown = ({ outcome }: CallSummary): boolean => (outcome === 'running') === (filter.outcome === 'running');
  let earlier: Set<number> | undefined;
  // The earlier calls are read once the stream is open, so that none falls between the two.
  for await (const event of await api.hub.events.query()) {
    if (!earlier) {
      const calls = (await latest(filter, limit)).filter(isShown);
      earlier = new Set(calls.map(({ id }) => id));
      calls.forEach(show);
    }
    for (const { id } of event.type === 'calls' ? event.calls.filter(isShown) : []) {
      const [call] = earlier.has(id) ? [] : await api.calls.records.query({ filter: { ...filter, id }, limit: 1 });
      if (call) show(call);
    }
  }
  throw new UserError('HUB_LOST', 'Patchbay has stopped.', 'Run the command again to start it.');
}

/** The column of decisions is left out while it would be empty. */
function callTable(calls: CallSummary[]): string {
  const rows = calls.map(row);
  const hasDecisions = rows.some(({ decisions }) => decisions);
  return table(hasDecisions ? rows : rows.map(({ decisions, ...rest }) => rest), 'No calls to show.');
}

function row({ id, at, client, tool, outcome, durationMs, error, decisions }: CallSummary): Record<string, unknown> {
  return {
    id,
    time: localTime(at),
    client,
    tool,
    outcome,
    took: durationMs === null ? '' : `${Math.round(durationMs)} ms`,
    decisions: decisions.filter((decision) => decision !== BY_DEFAULT).join('; '),
    error: error?.split('\n')[0] ?? '',
  };
}
