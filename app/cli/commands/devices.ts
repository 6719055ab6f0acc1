import type { Command } from 'commander';
import type { DeviceView } from '../../api/views/device-view.ts';
import { type JsonObject, objectOf } from '../../protocol/messages.ts';
import { deviceTable } from '../describe.ts';
import { assignment, collect } from '../flags.ts';
import { api } from '../hub-api.ts';
import { print, table } from '../output.ts';
import { asTyped } from '../pairing/pair-command.ts';
import { readSecrets } from '../read-secrets.ts';
import { addPairingCommands } from './pairing.ts';

export function addDeviceCommands(program: Command): void {
  addPairingCommands(program);

  program
    .command('devices')
    .description('show paired devices and their readings')
    .action(async () => print((await api.hub.state.query()).devices, deviceTable));

  program
    .command('device <device>')
    .description("show a device's settings, or change those that are yours to choose")
    .option('--set <key=value>', 'change a setting', assignment)
    .option('--secret <key>', 'change a setting whose value is asked for', collect)
    .option('--unset <key>', 'put a setting back to its default', collect)
    .action(showOrConfigure);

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

  program
    .command('diagnostics <device>')
    .description('print a report on a device, without secrets, names or addresses')
    .action(async (device: string) =>
      print(await api.devices.diagnostics.query({ device }), (report) => JSON.stringify(report, null, 2)),
    );
}

async function showOrConfigure(
  name: string,
  { set, secret, unset = [] }: { set?: Record<string, string>; secret?: string[]; unset?: string[] },
): Promise<void> {
  const preferences = {
    ...Object.fromEntries(unset.map((key) => [key, null])),
    ...set,
    ...(await readSecrets(secret)),
  };
  const device = await (Object.keys(preferences).length > 0
    ? api.devices.configure.mutate({ device: name, preferences })
    : api.devices.get.query({ device: name }));
  const kind = (await api.devices.kinds.query()).find((each) => each.kind === device.kind);
  print(device, () => {
    const rows = [...settingRows(device, kind?.settings, 're-pair'), ...settingRows(device, kind?.preferences)];
    return `${deviceTable([device])}\n\n${table(rows, 'It has no settings.')}`.trimEnd();
  });
}

function settingRows({ settings, secrets }: DeviceView, form: JsonObject = {}, command?: string): JsonObject[] {
  return Object.entries(objectOf(form.properties)).map(([key, field]) => ({
    setting: key,
    value: secrets.includes(key) ? '(stored as a secret)' : asTyped(settings[key]),
    'change with': command ?? (objectOf(field).secret ? '--secret' : '--set'),
    about: objectOf(field).title,
  }));
}
