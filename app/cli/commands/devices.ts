import { once } from 'node:events';
import type { Command } from 'commander';
import type { DeviceView } from '../../api/views/device-view.ts';
import { UserError } from '../../errors.ts';
import { deviceTable } from '../describe.ts';
import { assignment, collect, duration, wholeNumber } from '../flags.ts';
import { api, home, interruption } from '../hub-api.ts';
import { note, print, printLine, quoted, table } from '../output.ts';
import { readSecrets } from '../read-secrets.ts';
import { noteSecretsFile } from '../secrets-notice.ts';

interface DeviceFlags {
  name?: string;
  host?: string;
  port?: number;
  set?: Record<string, string>;
  secret?: string[];
  simulated?: boolean;
}

export function addDeviceCommands(program: Command): void {
  program
    .command('discover')
    .description('look for devices on your network')
    .option('--wait <time>', 'how long to listen (default: 3s)', duration)
    .action(discover);

  const withDeviceFlags = (command: Command): Command =>
    command
      .argument('<kind>')
      .option('--port <port>', 'its port', wholeNumber)
      .option('--set <key=value>', 'one of its settings', assignment)
      .option('--secret <key>', 'a setting whose value is asked for', collect);

  withDeviceFlags(program.command('pair').description('connect to a device, and save it if that works'))
    .option('--name <name>', 'what to call it')
    .option('--host <address>', 'its IP address or host name')
    .option('--simulated', 'pair with a simulator that the hub keeps running')
    .action(pair);

  withDeviceFlags(program.command('simulate').description('run a simulated device on loopback, until Ctrl-C')).action(
    simulate,
  );

  program
    .command('devices')
    .description('show paired devices and their readings')
    .action(async () => print((await api.hub.state.query()).devices, deviceTable));

  program
    .command('rename <device> <name>')
    .description('rename a device')
    .action(async (device: string, name: string) =>
      print(await api.devices.rename.mutate({ device, name }), () => `It is now "${name}".`),
    );

  program
    .command('unpair <device>')
    .description('remove a device and its credential')
    .action(async (device: string) =>
      print(await api.devices.unpair.mutate({ device }), ({ name }) => `"${name}" was removed.`),
    );
}

async function discover({ wait }: { wait?: number }): Promise<void> {
  const found = await api.devices.discover.mutate({ seconds: wait });
  const hint = process.platform === 'darwin' ? ' Patchbay also needs Local Network access, in Privacy & Security.' : '';
  print(found, () => {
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
  });
  const kinds = await api.devices.kinds.query();
  for (const device of found.filter(({ pairedAs }) => !pairedAs)) {
    const fields = Object.entries(kinds.find(({ kind }) => kind === device.kind)?.settings.properties ?? {});
    note(
      `\nTo pair ${device.id}:\n  ${pairCommand(
        device,
        fields.filter(([, field]) => field.secret).map(([key]) => key),
      )}`,
    );
  }
}

async function pair(kind: string, { name, host, port, set, secret, simulated }: DeviceFlags): Promise<void> {
  const pairReal = async (): Promise<DeviceView> => {
    if (name === undefined || host === undefined) {
      throw new UserError(
        'BAD_PAIRING',
        'Pairing needs --name and --host.',
        'Find the address with "patchbay discover", or try --simulated.',
      );
    }
    return api.devices.pair.mutate({ kind, name, host, port, settings: { ...set, ...(await readSecrets(secret)) } });
  };
  const device = await (simulated ? api.devices.pairSimulated.mutate({ kind, name }) : pairReal());
  await noteSecretsFile();
  print(
    device,
    () =>
      `Paired "${device.name}", a ${device.simulated ? 'simulated ' : ''}${device.model} at ${device.host}:${device.port}.`,
  );
}

async function simulate(name: string, { port, set, secret }: DeviceFlags): Promise<void> {
  const interrupted = once(interruption(), 'abort');
  const { runSimulator } = await import('../../devices/run-simulator.ts');
  const { stop, secretKeys, ...device } = await runSimulator(home, name, {
    port,
    settings: { ...set, ...(await readSecrets(secret)) },
  });
  printLine({ ...device.settings, ...device, simulated: true }, () =>
    [
      `A simulated ${device.kind} device is listening on ${device.host}:${device.port}.`,
      ...Object.entries(device.settings).map(([key, value]) => `  ${key}: ${value}`),
    ].join('\n'),
  );
  note(
    `\nPair it from the window, or in another terminal:\n  ${pairCommand(device, secretKeys)}\n\nPress Ctrl-C to stop it.`,
  );
  await interrupted;
  await stop();
}

function pairCommand(
  device: { kind: string; host: string; port: number; settings: Record<string, unknown> },
  secretKeys: string[],
): string {
  const plain = Object.entries(device.settings).filter(([key]) => !secretKeys.includes(key));
  const words = [
    ...['patchbay', 'pair', device.kind, '--name', 'NAME', '--host', device.host, '--port', String(device.port)],
    ...plain.flatMap(([key, value]) => ['--set', `${key}=${value}`]),
    ...secretKeys.flatMap((key) => ['--secret', key]),
  ];
  return words.map(quoted).join(' ');
}
