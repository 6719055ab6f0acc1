import { Argument, type Command, Option } from 'commander';
import { ACTORS, type Actor } from '../../activity/changes/actor.ts';
import type { HubState } from '../../api/state-feed.ts';
import { UserError } from '../../errors.ts';
import type { Export } from '../../monitoring/monitoring.ts';
import { readHubLog } from '../../monitoring/read-hub-log.ts';
import { collect, wholeNumber } from '../flags.ts';
import { api } from '../hub-api.ts';
import { localTime, note, print } from '../output.ts';
import { readSecrets } from '../read-secrets.ts';
import { home } from '../this-process.ts';
import { doctor } from './doctor.ts';

export function addMonitoringCommands(program: Command): void {
  program
    .command('doctor')
    .description('check the whole set-up, and write a report without secrets')
    .option('--report <file>', 'where to write it (default: in the home)')
    .action(doctor);

  program
    .command('audit')
    .description('show changes of settings and who made them, oldest first')
    .option('-n, --limit <number>', 'how many', wholeNumber, 50)
    .addOption(new Option('--by <who>', 'only those made from there').choices(ACTORS))
    .option('--search <text>', 'only those with this text')
    .action(async ({ limit, by, search }: { limit: number; by?: Actor; search?: string }) => {
      const changes = (await api.monitoring.changes.query({ limit, by, search })).reverse();
      if (changes.length === 0) note('No changes to show.');
      print(changes, () =>
        changes.map((each) => `${localTime(each.at)}  ${each.by.padEnd(7)}  ${each.text}`).join('\n'),
      );
    });

  program
    .command('hub-log')
    .description("show the hub's own log, whether or not it runs")
    .option('-n, --limit <number>', 'how many entries', wholeNumber, 50)
    .action(({ limit }: { limit: number }) => {
      const lines = readHubLog(home, limit);
      if (lines.length === 0) note('The log is empty.');
      print(lines, () =>
        lines
          .map(({ time, level, msg, stack }) => `${localTime(time)}  ${level.padEnd(5)}  ${stack ?? msg}`)
          .join('\n'),
      );
    });

  program.command('monitoring').description('show where metrics, traces and error reports go').action(showStatus);

  program
    .command('metrics-token')
    .description('switch on /metrics with a new token, and print only that')
    .option('--revoke', 'switch it off instead')
    .action(async ({ revoke }: { revoke?: boolean }) => {
      if (revoke) return switchOff('metrics');
      const created = await api.monitoring.createMetricsToken.mutate();
      note(
        `Have Prometheus scrape ${created.url} with this bearer token. It replaces any other, and is shown only now.`,
      );
      print(created, ({ token }) => token);
    });

  program
    .command('traces')
    .description('send a span for each call to an OpenTelemetry collector')
    .argument('<url>', 'its OTLP/HTTP address, such as http://localhost:4318, or "test" or "off"')
    .option('--secret <HEADER>', 'a header whose value is asked for and kept in the keychain', collect)
    .action(async (url: string, { secret }: { secret?: string[] }) => {
      if (url === 'off') return switchOff('traces');
      if (url === 'test') return sendTest('traces');
      await api.monitoring.sendTraces.mutate({ url, headers: await readSecrets(secret) });
      await showStatus();
    });

  program
    .command('error-reports')
    .description("report the hub's faults and servers' crashes to Sentry")
    .addArgument(new Argument('<state>', '"on" asks for the DSN, or reads it from stdin; "test" or "off"'))
    .action(async (state: string) => {
      if (state === 'off') return switchOff('errorReports');
      if (state === 'test') return sendTest('errorReports');
      // Commander's own refusal would print a DSN that was given here.
      if (state !== 'on')
        throw new UserError(
          'BAD_INPUT',
          'Give on, test or off.',
          'With "on", type the DSN at the prompt or pipe it in.',
        );
      await api.monitoring.sendErrorReports.mutate({ dsn: String((await readSecrets(['DSN'])).DSN) });
      await showStatus();
    });
}

async function switchOff(what: Export | 'metrics'): Promise<void> {
  await api.monitoring.switchOff.mutate(what);
  await showStatus();
}

async function sendTest(what: Export): Promise<void> {
  await api.monitoring.test.mutate(what);
  print({ delivered: true }, () => 'The collector took the test.');
}

async function showStatus(): Promise<void> {
  const { monitoring, url, servers }: HubState = await api.hub.state.query();
  const { traces, errorReports } = monitoring;
  const metrics = monitoring.metrics ? { url: `${url}/metrics` } : null;
  const payloadsOff = servers.filter(({ logPayloads }) => !logPayloads).map(({ id }) => id);
  print({ metrics, traces, errorReports, payloadsOff }, () =>
    [
      `Metrics        ${metrics?.url ?? 'off'}`,
      `Traces         ${traces?.url ?? 'off'}`,
      `Error reports  ${errorReports?.url ?? 'off'}`,
      `Payloads       logged for every server${payloadsOff.length > 0 ? ` but ${payloadsOff.join(', ')}` : ''}`,
      traces?.problem,
      errorReports?.problem,
    ]
      .filter(Boolean)
      .join('\n'),
  );
}
