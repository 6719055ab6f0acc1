import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterAll, describe, expect, test } from 'vitest';
import { findProgram } from '../../test/support/programs.ts';
import { connect } from '../kit/testing/connect.ts';
import { manifest } from './manifest.ts';
import { start } from './start.ts';
import { printing, standIns } from './testing/stand-ins.ts';

const server = await connect(manifest, start);
afterAll(() => server.close());

const systemctl = (script) => `[ "$1" = is-system-running ] && { echo degraded; exit 1; }\n${script}`;

describe.runIf(process.platform === 'linux')('with stand-ins for what this machine may lack', () => {
  test.each([
    ['list_services', {}],
    ['get_service_status', { service_name: 'cron' }],
    ['get_service_logs', { service_name: 'cron' }],
    ['get_journal_logs', {}],
  ])('%s says that there is no systemd', async (tool, args) => {
    for (const script of ['echo offline; exit 1', 'exit 127']) {
      using _programs = standIns({ systemctl: script, journalctl: 'true' });
      expect(await server.refusal(tool, args)).toMatch(/^NO_SYSTEMD: systemd is not running on this machine/);
    }
  });

  test('services are counted', async () => {
    const units = printing(
      'clock.service     loaded    active   running Keeps  the time',
      '● shop.service    loaded    failed   failed  The shop',
      'gone.service      not-found inactive dead    gone.service',
    );
    using _programs = standIns({ systemctl: systemctl(units) });
    expect(await server.call('list_services')).toMatchObject({
      total: 3,
      running: 1,
      failed: 1,
      services: [{ description: 'Keeps  the time' }, { name: 'shop.service', load_state: 'loaded' }, {}],
    });
  });

  test('a failed service has a status, and an unknown one has none', async () => {
    const failed = printing(
      ...['LoadState=loaded', 'ActiveState=failed', 'Result=exit-code', 'ExecMainStatus=3', 'MainPID=0'],
      ...[
        'MemoryCurrent=[not set]',
        'TasksCurrent=18446744073709551615',
        'StateChangeTimestamp=Sat 2025-03-01 14:00:05 UTC',
      ],
    );
    const unknown = printing('LoadState=not-found', 'ActiveState=inactive');
    using _programs = standIns({
      systemctl: systemctl(`case "$*" in *' php8.2-fpm.service') ${failed};; *) ${unknown};; esac`),
    });
    expect(await server.call('get_service_status', { service_name: 'php8.2-fpm' })).toMatchObject({
      ...{ active_state: 'failed', result: 'exit-code', exit_status: 3, since: '2025-03-01T14:00:05Z' },
      ...{ main_pid: null, memory_bytes: null, tasks: null },
    });
    expect(await server.refusal('get_service_status', { service_name: 'other' })).toMatch(
      /^NOT_FOUND: There is no other.service/,
    );
  });

  test('the journal is filtered, and comes oldest first', async () => {
    const bytes = { __REALTIME_TIMESTAMP: '1000000000000000', PRIORITY: '3', _PID: '7', MESSAGE: [27, 195, 169] };
    using _programs = standIns({
      systemctl: systemctl(''),
      journalctl: `echo 'Hint: You are currently not seeing messages from other users.' >&2
        echo '{"__REALTIME_TIMESTAMP":"1000000001000000","MESSAGE":"'"$*"'"}'; ${printing(JSON.stringify(bytes))}`,
    });
    expect(await server.call('get_journal_logs', { priority: 0, since: '-2h', transport: 'kernel' })).toMatchObject({
      entries: [
        { time: '2001-09-09T01:46:40.000Z', priority: 'err', pid: 7, unit: null, message: '\u001bé' },
        { priority: null, message: expect.stringMatching(/--lines=100 --priority=0 --since=-2h _TRANSPORT=kernel$/) },
      ],
      notes: [expect.stringContaining('only its own entries')],
    });
    const { entries } = await server.call('get_service_logs', { service_name: 'getty@tty1' });
    expect(entries[1].message).toMatch(/--lines=50 --unit=getty@tty1.service$/);
  });

  test.each([
    ['get_service_status', { service_name: '--version' }],
    ['get_service_logs', { service_name: 'a b' }],
    ['get_service_logs', { service_name: 'cron', lines: 10_001 }],
    ['get_journal_logs', { priority: 'loud' }],
    ['get_journal_logs', { since: 'today\n' }],
    ['get_process_info', { pid: 0 }],
    ['list_directories', { path: '-delete' }],
  ])('%s refuses %j', async (tool, args) => {
    expect(await server.refusal(tool, args)).toMatch(/^INVALID_ARGUMENTS/);
  });

  test('hardware and disks are parsed, and a missing program is noted', async () => {
    const disk = { name: 'sda', size: '1024', type: 'disk', model: 'Disk  ', children: [{ name: 'sda1', size: 512 }] };
    using _programs = standIns({
      lscpu: 'exit 127',
      lspci: printing('Slot:\t00:02.0', 'Class:\tVGA controller', 'Vendor:\tAcme', 'Device:\tPixel: 2', ''),
      lsusb: printing('Bus 001 Device 002: ID 1234:abcd Acme Keys'),
      lsblk: printing(JSON.stringify({ blockdevices: [disk] })),
    });
    expect(await server.call('get_hardware_information')).toEqual({
      host: 'local',
      cpu: null,
      pci_devices: [{ slot: '00:02.0', class: 'VGA controller', vendor: 'Acme', device: 'Pixel: 2' }],
      usb_devices: [{ bus: '001', device: '002', id: '1234:abcd', name: 'Acme Keys' }],
      notes: ['lscpu is not installed.'],
    });
    expect((await server.call('list_block_devices')).devices).toMatchObject([
      { name: 'sda', parent: null, size_bytes: 1024, model: 'Disk' },
      { name: 'sda1', parent: 'sda', size_bytes: 512 },
    ]);
  });

  test('netstat takes over from a missing ss', async ({ skip }) => {
    skip(!findProgram('netstat', 'net-tools'));
    await using listener = createServer();
    await once(listener.listen(0, '127.0.0.1'), 'listening');
    using _programs = standIns({ ss: 'exit 127' });
    expect((await server.call('get_listening_ports')).ports).toContainEqual({
      protocol: 'tcp',
      local_address: '127.0.0.1',
      local_port: listener.address().port,
      processes: [{ pid: process.pid, name: expect.any(String) }],
    });
  });

  test('sizes are given although du could not read everything', async () => {
    using _programs = standIns({
      find: String.raw`printf '0/0/a b\0'`,
      du: String.raw`printf '9\t/x/./a b\0'; exit 1`,
    });
    expect(await server.call('list_directories', { path: '/x', order_by: 'size' })).toMatchObject({
      directories: [{ name: 'a b', size_bytes: 9 }],
      notes: [expect.stringContaining('du could not read everything')],
    });
  });

  test.each([
    ['exit 127', 'PROGRAM_MISSING: findmnt is not installed'],
    ['echo Permission denied >&2; exit 1', 'PERMISSION_DENIED'],
    ['echo unrecognized option >&2; exit 1', 'COMMAND_FAILED: findmnt failed on this machine. unrecognized option.'],
    ['exec cat /dev/zero', 'OUTPUT_TOO_LARGE'],
  ])('a program that does "%s" is reported', async (findmnt, start) => {
    using _programs = standIns({ findmnt });
    expect((await server.refusal('get_disk_usage')).slice(0, start.length)).toBe(start);
  });

  test('a command has a time limit', async () => {
    using _programs = standIns({ findmnt: 'exec sleep 600' });
    await using hasty = await connect(manifest, start, { settings: { timeout_seconds: 1 } });
    expect(await hasty.refusal('get_disk_usage')).toMatch(/^TIMEOUT.*within 1 s/);
  });
});
