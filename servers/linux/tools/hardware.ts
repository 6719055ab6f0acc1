import { z } from 'zod';
import { quoted } from '../failure.ts';
import { NOT_INSTALLED, type Output } from '../shell/script.ts';
import { defineMachineTool } from './machine-tool.ts';
import { linesOf, numberIn, pairsOf } from './parse.ts';

type Row = Record<string, string | null> & { children?: Row[] };

const text = z.string().nullable();
const amount = z.number().nullable();

export const getDiskUsage = defineMachineTool({
  name: 'get_disk_usage',
  title: 'Disk usage',
  description: 'How full each mounted file system is. To find what fills one, use list_directories by size.',
  input: {},
  output: z.object({
    filesystems: z.array(
      z.object({
        mount_point: text,
        source: text,
        type: text,
        size_bytes: amount,
        used_bytes: amount,
        available_bytes: amount,
        used_percent: amount,
      }),
    ),
  }),
  async run(_args, { machine, note }) {
    // Without --all, findmnt leaves out a container's root. Asking an automount for its size would mount it.
    const [findmnt] = await machine.run(['findmnt', '--df', '--all', '--types', 'noautofs', '--json', '--bytes']);
    const rows: Row[] = JSON.parse(machine.text(findmnt)).filesystems;
    const filesystems = rows
      .filter(({ size }) => numberIn(size) !== 0)
      .map((row) => ({
        mount_point: row.target ?? null,
        source: row.source ?? null,
        type: row.fstype ?? null,
        size_bytes: numberIn(row.size),
        used_bytes: numberIn(row.used),
        available_bytes: numberIn(row.avail),
        used_percent: numberIn(row['use%']),
      }));
    if (filesystems.some(({ used_percent }) => used_percent === null))
      note('A file system with null figures did not tell this account its size.');
    return { filesystems };
  },
});

const BlockDevice = z.object({
  name: z.string(),
  parent: text.describe('The disk or partition that it lies on.'),
  type: text,
  size_bytes: amount,
  mount_point: text.describe('Null if it is not mounted.'),
  filesystem: text.describe('Null if it has none, or the kernel does not say.'),
  model: text,
});

export const listBlockDevices = defineMachineTool({
  name: 'list_block_devices',
  title: 'Block devices',
  description: "A machine's disks, partitions and volumes, mounted or not. Use it to see how storage is laid out.",
  input: {},
  output: z.object({ devices: z.array(BlockDevice) }),
  async run(_args, { machine }) {
    const [lsblk] = await machine.run(['lsblk', '--json', '--bytes', '-o', 'NAME,SIZE,TYPE,MOUNTPOINT,FSTYPE,MODEL']);
    return { devices: flatten(JSON.parse(machine.text(lsblk) || '{}').blockdevices, null) };
  },
});

function flatten(rows: Row[] | undefined, parent: string | null): z.output<typeof BlockDevice>[] {
  return (rows ?? []).flatMap(({ name, type = null, size, mountpoint = null, fstype = null, model, children }) => [
    {
      name: String(name),
      parent,
      type,
      size_bytes: numberIn(size),
      mount_point: mountpoint,
      filesystem: fstype,
      model: model?.trim() ?? null,
    },
    ...flatten(children, String(name)),
  ]);
}

export const getHardwareInformation = defineMachineTool({
  name: 'get_hardware_information',
  title: 'Hardware',
  description:
    "A machine's processor in detail, and its PCI and USB devices. Use it to see what is fitted or plugged in.",
  input: {},
  output: z.object({
    cpu: z.record(z.string(), z.string()).nullable(),
    pci_devices: z.array(z.object({ slot: z.string(), class: text, vendor: text, device: text })).nullable(),
    usb_devices: z
      .array(z.object({ bus: z.string(), device: z.string(), id: z.string(), name: z.string() }))
      .nullable(),
  }),
  async run(_args, { machine, note }) {
    const [lscpu, lspci, lsusb] = await machine.run(['lscpu'], ['lspci', '-vmm'], ['lsusb']);
    function unlessFailed<Parsed>(
      { program, status, bytes, stderr }: Output,
      parse: (text: string) => Parsed,
    ): Parsed | null {
      if (status === 0) return parse(bytes.toString());
      note(status === NOT_INSTALLED ? `${program} is not installed.` : `${program} found nothing. ${quoted(stderr)}`);
      return null;
    }
    return {
      cpu: unlessFailed(lscpu, (output) => pairsOf(output, ':')),
      pci_devices: unlessFailed(lspci, (output) =>
        output.split('\n\n').flatMap((block) => {
          const { Slot: slot, Class = null, Vendor: vendor = null, Device: device = null } = pairsOf(block, ':');
          return slot ? { slot, class: Class, vendor, device } : [];
        }),
      ),
      usb_devices: unlessFailed(lsusb, (output) =>
        linesOf(output).flatMap((line) => {
          const [, bus, device = '', id = '', name = ''] = /^Bus (\d+) Device (\d+): ID (\S+) ?(.*)/.exec(line) ?? [];
          return bus ? { bus, device, id, name: name.trim() } : [];
        }),
      ),
    };
  },
});
