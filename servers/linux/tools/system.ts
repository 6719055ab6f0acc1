import { z } from 'zod';
import { defineMachineTool } from './machine-tool.ts';
import { isoTime, kibToBytes, numberIn, pairsOf, percent } from './parse.ts';
import { hasSystemd, SYSTEMD_STATE } from './systemd.ts';

const text = z.string().nullable();
const amount = z.number().nullable();

export const getSystemInformation = defineMachineTool({
  name: 'get_system_information',
  title: 'System',
  description: "A Linux machine's name, distribution, kernel and uptime, and whether it runs systemd. Start here.",
  input: {},
  output: z.object({
    hostname: z.string(),
    os_name: text,
    os_id: text,
    os_version: text,
    kernel: z.string(),
    architecture: z.string(),
    uptime_seconds: z.int(),
    booted_at: z.string(),
    has_systemd: z.boolean(),
  }),
  async run(_args, { machine, note }) {
    const [uname, release, uptime, boot, systemd] = await machine.run(
      ['uname', '-n', '-r', '-m'],
      ['cat', '/usr/lib/os-release', '/etc/os-release'],
      ['cat', '/proc/uptime'],
      ['grep', '^btime', '/proc/stat'],
      SYSTEMD_STATE,
    );
    const [hostname = '', kernel = '', architecture = ''] = machine.text(uname).trim().split(' ');
    const os = pairsOf(release.bytes.toString(), '=');
    const unquoted = (value?: string): string | null => value?.replace(/^(["'])(.*)\1$/, '$2') ?? null;
    if (!os.VERSION_ID) note('/etc/os-release is missing or names no version.');
    return {
      hostname,
      os_name: unquoted(os.PRETTY_NAME ?? os.NAME),
      os_id: unquoted(os.ID),
      os_version: unquoted(os.VERSION_ID),
      kernel,
      architecture,
      uptime_seconds: Number.parseInt(machine.text(uptime), 10),
      booted_at: isoTime(Number(machine.text(boot).split(' ')[1])),
      has_systemd: hasSystemd(systemd),
    };
  },
});

export const getCpuInformation = defineMachineTool({
  name: 'get_cpu_information',
  title: 'Processor',
  description: "A machine's processor, load averages and present use. Use it when the machine is slow.",
  input: {},
  output: z.object({
    model: text,
    logical_cores: z.int(),
    physical_cores: amount,
    frequency_mhz: amount,
    load_average: z.object({ one_minute: z.number(), five_minutes: z.number(), fifteen_minutes: z.number() }),
    usage_percent: amount.describe('Of all cores, over a quarter of a second.'),
    io_wait_percent: amount,
  }),
  async run(_args, { machine, note }) {
    const ticks = ['grep', '^cpu ', '/proc/stat'];
    const [info, load, before, , after] = await machine.run(
      ['cat', '/proc/cpuinfo'],
      ['cat', '/proc/loadavg'],
      ticks,
      ['sleep', '0.25'],
      ticks,
    );
    const cpuinfo = machine.text(info);
    const all = pairsOf(cpuinfo, ':');
    const cores = cpuinfo
      .split('\n\n')
      .map((block) => pairsOf(block, ':'))
      .filter((core) => 'processor' in core);
    const physical = new Set(cores.map((core) => `${core['physical id']} ${core['core id']}`));
    const facts = {
      model: all['model name'] ?? all.Model ?? all.cpu ?? null,
      physical_cores: 'core id' in all ? physical.size : null,
      frequency_mhz: numberIn(all['cpu MHz']),
    };
    if (Object.values(facts).includes(null))
      note('On this kind of processor /proc/cpuinfo says little. get_hardware_information has more.');
    const [one_minute = 0, five_minutes = 0, fifteen_minutes = 0] = machine.text(load).split(' ').map(Number);
    return {
      ...facts,
      logical_cores: cores.length,
      load_average: { one_minute, five_minutes, fifteen_minutes },
      ...usageBetween(machine.text(before), machine.text(after)),
    };
  },
});

function usageBetween(before: string, after: string): { usage_percent: number | null; io_wait_percent: number | null } {
  // The columns after the eighth count guests, whose time is in the first two already.
  const [start = [], end = []] = [before, after].map((line) => line.split(/\s+/).slice(1, 9).map(Number));
  const spent = end.map((ticks, index) => Math.max(0, ticks - (start[index] ?? 0)));
  const total = spent.reduce((sum, ticks) => sum + ticks, 0);
  const [, , , idle = 0, waiting = 0] = spent;
  return { usage_percent: percent(total - idle - waiting, total), io_wait_percent: percent(waiting, total) };
}

export const getMemoryInformation = defineMachineTool({
  name: 'get_memory_information',
  title: 'Memory',
  description: "A machine's memory and swap. Judge a shortage by available_bytes, since caches fill what is free.",
  input: {},
  output: z.object({
    total_bytes: z.number(),
    used_bytes: z.number(),
    used_percent: amount,
    available_bytes: z.number(),
    free_bytes: z.number(),
    buffers_bytes: z.number(),
    cache_bytes: z.number(),
    swap_total_bytes: z.number(),
    swap_used_bytes: z.number(),
  }),
  async run(_args, { machine }) {
    const [meminfo] = await machine.run(['cat', '/proc/meminfo']);
    const memory = pairsOf(machine.text(meminfo), ':');
    const bytes = (key: string): number => kibToBytes(memory[key]) ?? 0;
    const used = bytes('MemTotal') - bytes('MemAvailable');
    return {
      total_bytes: bytes('MemTotal'),
      used_bytes: used,
      used_percent: percent(used, bytes('MemTotal')),
      available_bytes: bytes('MemAvailable'),
      free_bytes: bytes('MemFree'),
      buffers_bytes: bytes('Buffers'),
      cache_bytes: bytes('Cached') + bytes('SReclaimable'),
      swap_total_bytes: bytes('SwapTotal'),
      swap_used_bytes: bytes('SwapTotal') - bytes('SwapFree'),
    };
  },
});
