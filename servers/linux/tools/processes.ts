import { z } from 'zod';
import { shortened } from '../../kit/shortened.ts';
import { failure } from '../failure.ts';
import { defineMachineTool, topN } from './machine-tool.ts';
import { columnsOf, kibToBytes, linesOf, numberIn, pairsOf } from './parse.ts';

const PS = ['ps', '-ww', '--no-headers', '-o', 'pid,ppid,user:64,stat,pcpu,pmem,vsz,rss,etimes,args'];
const LONGEST_LISTED_COMMAND = 300;

const Process = z.object({
  pid: z.int(),
  parent_pid: z.int(),
  user: z.string(),
  state: z.string(),
  cpu_percent: z.number().describe('Of one core, averaged since the process started.'),
  memory_percent: z.number(),
  virtual_bytes: z.number(),
  resident_bytes: z.number(),
  elapsed_seconds: z.number(),
  command: z.string(),
});

function parseProcess(line: string): z.output<typeof Process> {
  const [pid, parent, user = '', state = '', cpu, memory, virtual, resident, elapsed, command = ''] = columnsOf(
    line,
    9,
  );
  return {
    pid: Number(pid),
    parent_pid: Number(parent),
    user,
    state,
    cpu_percent: Number(cpu),
    memory_percent: Number(memory),
    virtual_bytes: Number(virtual) * 1024,
    resident_bytes: Number(resident) * 1024,
    elapsed_seconds: Number(elapsed),
    command,
  };
}

export const listProcesses = defineMachineTool({
  name: 'list_processes',
  title: 'Processes',
  description: "A machine's processes, the heaviest first. Use it to find what takes the processor or the memory.",
  input: { order_by: z.enum(['cpu', 'memory']).default('cpu').describe('What counts as heavy.'), top_n: topN(100) },
  output: z.object({ total: z.int(), processes: z.array(Process) }),
  async run({ order_by, top_n }, { machine }) {
    const [ps] = await machine.run([...PS, '-e', `--sort=-${order_by === 'cpu' ? 'pcpu' : 'rss'}`]);
    const lines = linesOf(machine.text(ps));
    const processes = lines.slice(0, top_n).map((line) => {
      const { command, ...rest } = parseProcess(line);
      return { ...rest, command: shortened(command, LONGEST_LISTED_COMMAND) };
    });
    return { total: lines.length, processes };
  },
});

export const getProcessInfo = defineMachineTool({
  name: 'get_process_info',
  title: 'Process',
  description: 'One process in detail, with its whole command line. Take its pid from list_processes.',
  input: {
    pid: z
      .int()
      .min(1)
      .max(2 ** 31 - 1)
      .describe("The process's id."),
  },
  output: Process.extend({
    name: z.string(),
    threads: z.number().nullable(),
    peak_resident_bytes: z.number().nullable().describe('Null for a kernel thread or a zombie.'),
    swap_bytes: z.number().nullable().describe('Null for a kernel thread or a zombie.'),
  }),
  async run({ pid }, { machine }) {
    const [ps, file] = await machine.run([...PS, '-p', String(pid)], ['cat', `/proc/${pid}/status`]);
    if (file.status !== 0 || (ps.status === 1 && !ps.stderr.trim()))
      throw failure(
        'NOT_FOUND',
        `No process has the pid ${pid} on ${machine.name}.`,
        'It may have ended. See list_processes.',
      );
    const status = pairsOf(machine.text(file), ':');
    return {
      ...parseProcess(machine.text(ps).trimEnd()),
      name: status.Name ?? '',
      threads: numberIn(status.Threads),
      peak_resident_bytes: kibToBytes(status.VmHWM),
      swap_bytes: kibToBytes(status.VmSwap),
    };
  },
});
