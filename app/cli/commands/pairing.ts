import { once } from 'node:events';
import { type Command, Option } from 'commander';
import type { PairedView } from '../../api/routers/devices.ts';
import type { FoundDevice } from '../../devices/discover.ts';
import type { Search } from '../../devices/search.ts';
import { UserError } from '../../errors.ts';
import { objectOf } from '../../protocol/messages.ts';
import { assignment, collect, duration, wholeNumber } from '../flags.ts';
import { api } from '../hub-api.ts';
import { note, print, printLine, quoted, table } from '../output.ts';
import { asTyped, pairCommand } from '../pairing/pair-command.ts';
import { runWizard } from '../pairing/run-wizard.ts';
import { readSecrets } from '../read-secrets.ts';
import { noteSecretsFile } from '../secrets-notice.ts';
import { home, interruption } from '../this-process.ts';

interface PairFlags {
  name?: string;
  host?: string;
  port?: number;
  set?: Record<string, string>;
  secret?: string[];
  way?: string;
  id?: string;
  resume?: string;
  simulated?: boolean;
}

export function addPairingCommands(program: Command): void {
  program
    .command('discover')
    .description('look for devices on your network')
    .option('--wait <time>', 'how long to listen (default: 3s)', duration)
    .addOption(
      new Option('--search <where>', "ask a vendor's fixed addresses, or your subnet, in place of listening").choices([
        'fixed',
        'subnet',
      ]),
    )
    .option('--kind <kind>', 'only this kind of device')
    .action(discover);

  const withSettings = (command: Command): Command =>
    command
      .option('--port <port>', 'its port', wholeNumber)
      .option('--set <key=value>', 'one of its settings', assignment)
      .option('--secret <key>', 'a setting whose value is asked for', collect);
  const withSteps = (command: Command): Command =>
    withSettings(command)
      .option('--host <address>', 'its IP address or host name')
      .option('--way <way>', 'how to come by its settings, such as account; at a terminal you are asked')
      .option('--resume <id>', 'go on with a pairing that stopped at a step');

  withSteps(program.command('pair <kind>').description('connect to a device, and save it if that works'))
    .option('--name <name>', 'what to call it')
    .option('--id <id>', 'its serial number or other id, as an account or "discover" gives it')
    .option('--simulated', 'pair with a simulator that the hub keeps running')
    .action(async (kind: string, flags: PairFlags) => report('Paired', await pair(kind, flags)));

  withSteps(program.command('re-pair <device>').description('give a device another address or credential')).action(
    async (device: string, flags: PairFlags) => report('Re-paired', await inSteps({ device }, flags)),
  );

  withSettings(
    program.command('simulate <kind>').description('run a simulated device on loopback, until Ctrl-C'),
  ).action(simulate);
}

/** All of them, if none is named. */
async function kindsNamed(name: string | undefined): Promise<Awaited<ReturnType<typeof api.devices.kinds.query>>> {
  const known = await api.devices.kinds.query();
  const kinds = known.filter(({ kind }) => kind === (name?.toLowerCase() ?? kind));
  if (kinds.length > 0) return kinds;
  const choices = `Choose from: ${known.map(({ kind }) => kind).join(', ')}.`;
  throw new UserError('UNKNOWN_KIND', `There is no kind of device "${name}".`, choices);
}

async function discover(flags: { wait?: number; search?: Search; kind?: string }): Promise<void> {
  const kinds = await kindsNamed(flags.kind);
  const found: FoundDevice[] = [];
  const { search: where } = flags;
  if (where) {
    // A kind that was named but cannot be searched for is refused by the hub, with the reason.
    for (const { kind, title } of kinds.filter(({ searches }) => flags.kind || searches.includes(where))) {
      note(`Searching for a ${title}…`);
      found.push(...(await api.devices.search.mutate({ kind, where })));
    }
  } else {
    const heard = await api.devices.discover.mutate({ seconds: flags.wait });
    found.push(...heard.filter((device) => kinds.some(({ kind }) => kind === device.kind)));
  }
  print(found, foundTable);
  for (const device of found.filter(({ pairedAs }) => !pairedAs)) {
    const { settings, ways = [] } = kinds.find(({ kind }) => kind === device.kind) ?? {};
    const secretKeys = Object.entries(objectOf(settings?.properties)).flatMap(([key, field]) =>
      objectOf(field).secret ? key : [],
    );
    const guided = ['patchbay', 'pair', device.kind, '--id', device.id ?? '', '--way'].map(quoted).join(' ');
    const commands = [...(device.id ? ways : []).map((way) => `${guided} ${way}`), pairCommand(device, secretKeys)];
    note(
      `\nTo pair ${device.id ?? `the ${device.model}`}${commands.length > 1 ? ', one of' : ''}:\n  ${commands.join('\n  ')}`,
    );
  }
}

function foundTable(found: FoundDevice[]): string {
  const hint = process.platform === 'darwin' ? ' Patchbay also needs Local Network access, in Privacy & Security.' : '';
  const rows = found.map(({ kind, model, simulated, id, host, port, pairedAs }) => ({
    kind,
    model: simulated ? `${model} (simulated)` : model,
    id,
    address: `${host}:${port}`,
    'paired as': pairedAs,
  }));
  return table(
    rows,
    `No device answered. Check that it is on this network, or give its address to "patchbay pair".${hint}`,
  );
}

async function pair(kind: string, flags: PairFlags): Promise<PairedView> {
  const { name, host, port, set, secret, way, resume } = flags;
  const settings = async (): Promise<Record<string, string>> => ({ ...set, ...(await readSecrets(secret)) });
  if (flags.simulated) return api.devices.pairSimulated.mutate({ kind, name, settings: await settings() });
  if (way || resume || flags.id || process.stdin.isTTY) return inSteps({ kind }, flags);
  if (name !== undefined && host !== undefined)
    return api.devices.pair.mutate({ kind, name, host, port, settings: await settings() });
  const ways = (await kindsNamed(kind)).flatMap((each) => each.ways);
  throw new UserError(
    'BAD_PAIRING',
    `Pairing needs --name and --host${ways.length > 0 ? `, or --way with one of: ${ways.join(', ')}` : ''}.`,
    'Find the address with "patchbay discover", or try --simulated.',
  );
}

async function inSteps(which: { kind: string } | { device: string }, flags: PairFlags): Promise<PairedView> {
  const { name, host, port, id, set, secret = [], resume } = flags;
  const isByHand = !process.stdin.isTTY || set || secret.length > 0 || ('device' in which && (host || port));
  const way = flags.way ?? (isByHand ? 'manual' : undefined);
  const first = resume
    ? await api.devices.wizard.resume.query({ session: resume })
    : await api.devices.wizard.begin.mutate({ ...which, way, known: { id, host, port } });
  return runWizard(first, { values: { ...set, name, host, port, id }, secret });
}

async function report(done: string, device: PairedView): Promise<void> {
  const { name, simulated, model, host, port, warnings } = device;
  await noteSecretsFile();
  print(device, () => `${done} "${name}", a ${simulated ? 'simulated ' : ''}${model} at ${host}:${port}.`);
  for (const warning of warnings) note(warning);
}

async function simulate(name: string, { port, set, secret }: PairFlags): Promise<void> {
  const interrupted = once(interruption(), 'abort');
  const { runSimulator } = await import('../../devices/run-simulator.ts');
  const { stop, secretKeys, ...device } = await runSimulator(home, name, {
    port,
    settings: { ...set, ...(await readSecrets(secret)) },
  });
  printLine({ ...device.settings, ...device, simulated: true }, () =>
    [
      `A simulated ${device.kind} device is listening on ${device.host}:${device.port}.`,
      ...Object.entries(device.settings).map(([key, value]) => `  ${key}: ${asTyped(value)}`),
    ].join('\n'),
  );
  note(
    `\nPair it from the window, or in another terminal:\n  ${pairCommand(device, secretKeys)}\n\nPress Ctrl-C to stop it.`,
  );
  await interrupted;
  await stop();
}
