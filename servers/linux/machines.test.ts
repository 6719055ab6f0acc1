import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, statfsSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { createConnection, createServer } from 'node:net';
import * as os from 'node:os';
import { dirname, join } from 'node:path';
import * as fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { freePort, scratchFolder } from '../../test/support/scratch.ts';
import { connect } from '../kit/testing/connect.ts';
import { manifest, Settings } from './manifest.ts';
import { Machine } from './shell/machine.ts';
import { start } from './start.ts';
import { SSHD, startSshd } from './testing/sshd.ts';

const scratch = scratchFolder();
const at = (path) => join(scratch.path, path);
const AWKWARD = `it's "$(touch made)" \`x\`; -rf * é`;
const files = {
  'logs/app.log': 'one\r\ntwo\r\nthree\r\n',
  [`logs/${AWKWARD}`]: '\uFEFFtext',
  'logs/wide.log': Buffer.from(`\uFEFF${'früh\r\n'.repeat(300)}spät\r\n`, 'utf16le'),
  'logs/old/app.gz': Buffer.from([0x1f, 0x8b, 8, 0, 0]),
  'logs/new/empty': '',
  'logs-private/key': 'private',
};
for (const [path, content] of Object.entries(files)) {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), content);
}
writeFileSync(at('logs/old/large'), 'x'.repeat(50_000));
utimesSync(at('logs/app.log'), 1e9, 1e9);
symlinkSync(at('logs-private/key'), at('logs/way-out'));
symlinkSync(at('logs-private'), at('logs/door'));
symlinkSync(at('logs'), at('linked-logs'));

const isLinux = process.platform === 'linux';
const sshd = isLinux && SSHD ? await startSshd(scratch.path) : undefined;
const settings = {
  ...sshd?.settings,
  hosts: sshd ? [sshd.host, 'alias'] : [],
  allowed_paths: [at('linked-logs')],
  max_file_bytes: 1024,
};
const open = (changes) => connect(manifest, start, { settings: { ...settings, ...changes } });
const server = await open();
afterAll(async () => {
  await Promise.all([server.close(), sshd?.stop()]);
  scratch.remove();
});

test('there are 19 tools, which only read, and each takes a host', async () => {
  const { tools } = await server.client.listTools();
  expect(tools.filter((tool) => tool.annotations.readOnlyHint && tool.inputSchema.properties.host)).toHaveLength(19);
  expect(tools).toHaveLength(19);
});

describe.runIf(isLinux).each([['this machine'], ...(sshd ? [['a host', sshd.host]] : [])])('%s', (_name, host) => {
  const call = (tool, args) => server.call(tool, { ...args, host });
  const refusal = (tool, args) => server.refusal(tool, { ...args, host });
  const machine = (changes, signal = new AbortController().signal) =>
    new Machine(host, Settings.parse({ ...settings, ...changes }), signal);

  test('describes the system as Node sees it', async () => {
    const system = await call('get_system_information');
    expect(system).toMatchObject({
      host: host ?? 'local',
      hostname: os.hostname(),
      kernel: os.release(),
      architecture: os.machine(),
    });
    expect(readFileSync('/etc/os-release', 'utf8')).toContain(`PRETTY_NAME="${system.os_name}"`);
    expect(Math.abs(Date.parse(system.booted_at) / 1000 + os.uptime() - Date.now() / 1000)).toBeLessThan(120);
    expect(await call('get_cpu_information')).toMatchObject({
      logical_cores: os.cpus().length,
      usage_percent: expect.toSatisfy((used) => used >= 0 && used <= 100),
    });
    const memory = await call('get_memory_information');
    expect(memory.used_bytes + memory.available_bytes).toBe(os.totalmem());
    expect((await call('get_hardware_information')).cpu.Architecture).toBe(os.machine());
    const { blocks, bsize } = statfsSync('/');
    expect((await call('get_disk_usage')).filesystems).toContainEqual(
      expect.objectContaining({ mount_point: '/', size_bytes: blocks * bsize }),
    );
    for (const { name, size_bytes } of (await call('list_block_devices')).devices) {
      const sectors = `/sys/class/block/${name}/size`;
      if (existsSync(sectors)) expect(size_bytes).toBe(512 * Number(readFileSync(sectors, 'utf8')));
    }
  });

  test('has services, or says that it has no systemd', async () => {
    const { content } = await server.result('list_services', { host });
    expect(content[0].text).toMatch(existsSync('/run/systemd/system') ? /"systemd-journald.service"/ : /^NO_SYSTEMD/);
  });

  test('finds a process', async () => {
    using child = spawn('sleep', ['600', '1']);
    const expected = {
      pid: child.pid,
      parent_pid: process.pid,
      user: os.userInfo().username,
      command: 'sleep 600 1',
    };
    expect(await call('get_process_info', { pid: child.pid })).toMatchObject({
      ...expected,
      name: 'sleep',
      threads: 1,
    });
    const { total, processes } = await call('list_processes', { order_by: 'memory', top_n: 2 });
    expect([total > 2, processes.length, processes[1].resident_bytes > 1e6]).toEqual([true, 2, true]);
    expect(await refusal('get_process_info', { pid: 2 ** 22 + 1 })).toMatch(/^NOT_FOUND/);
  });

  test('finds a port, a connection and an interface', async () => {
    await using listener = createServer();
    await once(listener.listen(0, '127.0.0.1'), 'listening');
    const { port } = listener.address();
    const socket = createConnection(port, '127.0.0.1');
    await once(listener, 'connection');
    const [{ ports }, { connections }] = [
      await call('get_listening_ports'),
      await call('get_network_connections', { top_n: 1000 }),
    ];
    socket.destroy();
    const processes = [{ pid: process.pid, name: expect.any(String) }];
    expect(ports).toContainEqual({ protocol: 'tcp', local_address: '127.0.0.1', local_port: port, processes });
    expect(connections).toContainEqual(expect.objectContaining({ state: 'ESTABLISHED', remote_port: port, processes }));
    const loopback = (await call('get_network_interfaces')).interfaces.find(({ name }) => name === 'lo');
    expect(loopback.addresses).toContain('127.0.0.1/8');
    expect(loopback.received.bytes).toBeGreaterThan(0);
  });

  test('lists files and folders in order', async () => {
    expect(await call('list_files', { path: at('linked-logs'), order_by: 'modified', top_n: 1 })).toMatchObject({
      total: 3,
      files: [{ name: 'app.log', size_bytes: 17, modified_at: '2001-09-09T01:46:40.000Z' }],
    });
    const { directories } = await call('list_directories', {
      path: at('linked-logs'),
      order_by: 'size',
      sort: 'descending',
    });
    expect(directories.map(({ name, size_bytes }) => [name, size_bytes > 50_000])).toEqual([
      ['old', true],
      ['new', false],
    ]);
    expect(await refusal('list_files', { path: at('logs/app.log') })).toMatch(/^NOT_FOUND/);
  });

  test('reads what is allowed, however it is named or saved', async () => {
    expect(await call('read_file', { path: at(`logs/${AWKWARD}`) })).toMatchObject({ content: 'text', size_bytes: 7 });
    expect(await call('read_log_file', { log_path: at('linked-logs/app.log'), lines: 2 })).toMatchObject({
      path: at('logs/app.log'),
      lines: ['two', 'three'],
    });
    const wide = await call('read_log_file', { log_path: at('logs/wide.log'), lines: 1000 });
    expect([...new Set(wide.lines)]).toEqual(['früh', 'spät']);
    expect(wide.notes).toEqual(['Only the last 1024 bytes were read.']);
  });

  test('reads nothing through a link that leads out', async () => {
    expect(await refusal('read_file', { path: at('logs/way-out') })).toMatch(/^PATH_NOT_ALLOWED/);
    expect(await refusal('read_log_file', { log_path: at('logs/door/key') })).toMatch(/^PATH_NOT_ALLOWED/);
  });

  test('passes any word to a command as it is', async () => {
    const piece = fc.constantFrom(...'\'"\\$`;&|<>(){}*?~#! \n\t-é%', '$(id)', 'a');
    const words = await fc.sample(fc.string({ unit: piece }), { seed: 9, numRuns: 300 });
    const [{ bytes }, failing] = await machine().run(
      ['printf', '%s\\0', ...words],
      ['sh', '-c', 'echo no >&2; exit 255'],
    );
    expect(bytes.toString().split('\0').slice(0, -1)).toEqual(words);
    expect(failing).toMatchObject({ status: 255, stderr: 'no\n' });
  });

  test('ends a command that is cancelled', async () => {
    const controller = new AbortController();
    const pidFile = at(`pid of ${_name}`);
    const running = machine({}, controller.signal).run(['sh', '-c', 'echo $$ >"$0"; exec sleep 600', pidFile]);
    await expect.poll(() => readFileSync(pidFile, 'utf8')).toMatch(/\d\n/);
    controller.abort();
    await expect(running).rejects.toThrow(/abort/);
    await expect.poll(() => existsSync(`/proc/${Number(readFileSync(pidFile, 'utf8'))}`)).toBe(false);
  });
});

describe.runIf(isLinux)('a file', () => {
  test.each([
    ['logs-private/key', 'PATH_NOT_ALLOWED'],
    ['logs-private/none', 'PATH_NOT_ALLOWED'],
    ['logs/none', 'NOT_FOUND'],
    ['logs/old', 'NOT_A_FILE'],
    ['logs/new/pipe', 'NOT_A_FILE'],
    ['logs/old/app.gz', 'NOT_TEXT'],
    ['logs/../logs-private/key', 'INVALID_ARGUMENTS'],
    ['logs/app.log\n', 'INVALID_ARGUMENTS'],
  ])('at %j is refused by both readers as %s', async (name, code) => {
    const path = `${scratch.path}/${name}`;
    if (name.endsWith('pipe')) execFileSync('mkfifo', [path]);
    expect(await server.refusal('read_file', { path })).toMatch(new RegExp(`^${code}`));
    expect(await server.refusal('read_log_file', { log_path: path })).toMatch(new RegExp(`^${code}`));
  });

  test('may be empty, but not too large', async () => {
    expect((await server.call('read_log_file', { log_path: at('logs/new/empty') })).lines).toEqual([]);
    expect(await server.refusal('read_file', { path: at('logs/old/large') })).toMatch(/^FILE_TOO_LARGE.*1024 bytes/);
  });

  test('cannot be read by default, nor a host be asked', async () => {
    await using bare = await connect(manifest, start);
    expect(await bare.refusal('read_file', { path: at('logs/app.log') })).toMatch(/^PATH_NOT_ALLOWED.*none is listed/);
    expect(await bare.refusal('get_disk_usage', { host: 'alias' })).toMatch(/^HOST_NOT_ALLOWED/);
  });
});

describe.runIf(sshd)('ssh', () => {
  const TOOL = 'get_memory_information';

  test('takes an alias, or the name of a listed host', async () => {
    expect(await server.call(TOOL, { host: 'Alias' })).toMatchObject({ host: 'alias' });
    expect(await server.call(TOOL, { host: 'local' })).toMatchObject({ host: 'local' });
    expect(await server.call(TOOL, { host: '127.0.0.1' })).toMatchObject({ host: sshd.host });
  });

  test('goes to no other host, and lists none that is an option', async () => {
    for (const host of ['other@alias', '-V']) expect(await server.refusal(TOOL, { host })).toMatch(/^HOST_NOT_ALLOWED/);
    for (const host of ['-V', 'a b', 'a;b', 'a:99999'])
      await expect(open({ hosts: [host] })).rejects.toThrow('write a host as');
  });

  test.each([
    ['HOST_KEY_UNKNOWN', () => ({ known_hosts: at('logs/new/empty') })],
    ['HOST_KEY_CHANGED', () => ({ known_hosts: sshd.stranger.knownHosts })],
    ['LOGIN_REFUSED', () => ({ ssh_key: sshd.stranger.key })],
    ['UNREACHABLE', async () => ({ hosts: [`127.0.0.1:${await freePort()}`] })],
  ])('fails as %s', async (code, changes) => {
    await using other = await open(await changes());
    expect(await other.refusal(TOOL, { host: '127.0.0.1' })).toMatch(new RegExp(`^${code}`));
  });
});
