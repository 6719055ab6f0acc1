import { Argument, type Command } from 'commander';
import type { HubState } from '../../api/state-feed.ts';
import { stopRunningHub } from '../../api/stop-running-hub.ts';
import { describeServer, deviceTable, serverTable } from '../describe.ts';
import { api } from '../hub-api.ts';
import { openBrowser } from '../open-browser.ts';
import { note, print } from '../output.ts';
import { secretsFileNotice } from '../secrets-notice.ts';
import { home } from '../this-process.ts';

export function addHubCommands(program: Command): void {
  program
    .command('serve')
    .description('run the hub in the foreground')
    .action(async () => (await import('../serve.ts')).serve());

  program
    .command('stop')
    .description('stop the hub and every server')
    .action(async () =>
      print(
        { wasRunning: await stopRunningHub(home, 'quit') },
        ({ wasRunning }) => `Patchbay ${wasRunning ? 'has stopped' : 'was not running'}.`,
      ),
    );

  program
    .command('status')
    .description('show the hub, its servers and its devices')
    .action(async () => print(await api.hub.state.query(), describeState));

  program
    .command('open')
    .description('open the window')
    .option('--print', 'only print a link that signs one page in')
    .action(open);

  for (const [name, paused, description] of [
    ['pause', true, 'cancel running calls, and refuse new ones'],
    ['resume', false, 'take calls again'],
  ] as const) {
    program
      .command(name)
      .description(description)
      .action(async () => {
        await api.hub.set.mutate({ paused });
        print({ paused }, () =>
          paused ? 'Patchbay is paused. Calls are refused until "patchbay resume".' : 'Patchbay is taking calls.',
        );
      });
  }

  program.command('stop-all').description('halt every arm and heater').action(stopAll);

  program
    .command('theme')
    .description("set the window's colours")
    .addArgument(new Argument('<theme>').choices(['system', 'light', 'dark']))
    .action(async (theme: HubState['theme']) => {
      await api.hub.set.mutate({ theme });
      print({ theme }, () => `The theme is now ${theme}.`);
    });

  program
    .command('start-at-login')
    .description('have the desktop app start when you log in')
    .addArgument(new Argument('<state>').choices(['on', 'off']))
    .action(async (state: string) => {
      await api.hub.set.mutate({ startAtLogin: state === 'on' });
      print({ startAtLogin: state === 'on' }, () => `Start at login is ${state}.`);
    });
}

async function open(options: { print?: boolean }): Promise<void> {
  if (!options.print && (await api.hub.showWindow.mutate())) return print({ url: null }, () => '');
  const url = await api.hub.link.mutate();
  if (!options.print && (await openBrowser(url)))
    note('Patchbay is opening in your browser. If it does not, use this link:');
  else if (!options.print) note('Open this link in a browser. It works once, within five minutes:');
  print({ url }, () => url);
}

function describeState({ version, pid, url, paused, secrets, problems, servers, devices }: HubState): string {
  const sections = [
    `Patchbay ${version} is ${paused ? 'paused' : 'running'} at ${url} (pid ${pid}).`,
    serverTable(servers),
    devices.length > 0 && deviceTable(devices),
    ...servers
      .filter(({ failure, warnings, toolsToReview }) => failure || warnings.length + toolsToReview > 0)
      .map(describeServer),
    ...problems,
    secretsFileNotice(secrets),
  ];
  return sections.filter(Boolean).join('\n\n');
}

async function stopAll(): Promise<void> {
  const outcomes = await api.hub.stopAll.mutate();
  const lines = outcomes.map(({ device, problem }) =>
    problem ? `${device} may not have stopped. ${problem}` : `${device} has stopped.`,
  );
  print(outcomes, () => lines.join('\n') || 'No device has anything to stop.');
  if (outcomes.some(({ problem }) => problem)) process.exitCode = 1;
}
