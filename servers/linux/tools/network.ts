import { z } from 'zod';
import { NOT_INSTALLED } from '../shell/script.ts';
import { defineMachineTool, type MachineContext, topN } from './machine-tool.ts';
import { columnsOf, linesOf, numberIn } from './parse.ts';

const Traffic = z.object({ bytes: z.number(), packets: z.number(), errors: z.number(), dropped: z.number() });

interface Link {
  ifname: string;
  operstate: string;
  mtu: number;
  address?: string;
  addr_info?: { local: string; prefixlen: number }[];
  stats64?: Record<'rx' | 'tx', z.output<typeof Traffic>>;
}

export const getNetworkInterfaces = defineMachineTool({
  name: 'get_network_interfaces',
  title: 'Network interfaces',
  description: "A machine's interfaces, with their addresses, traffic and errors. Use it when its network misbehaves.",
  input: {},
  output: z.object({
    interfaces: z.array(
      z.object({
        name: z.string(),
        state: z.string(),
        mtu_bytes: z.number(),
        mac_address: z.string().nullable().describe('Null for a tunnel.'),
        addresses: z.array(z.string()),
        received: Traffic.optional(),
        sent: Traffic.optional(),
      }),
    ),
  }),
  async run(_args, { machine }) {
    const [ip] = await machine.run(['ip', '-json', '-stats', 'address']);
    const links: Link[] = JSON.parse(machine.text(ip));
    const interfaces = links.map(({ ifname, operstate, mtu, address = null, addr_info = [], stats64 }) => ({
      name: ifname,
      state: operstate,
      mtu_bytes: mtu,
      mac_address: address,
      addresses: addr_info.map(({ local, prefixlen }) => `${local}/${prefixlen}`),
      received: stats64?.rx,
      sent: stats64?.tx,
    }));
    return { interfaces };
  },
});

const Listener = z.object({
  protocol: z.string(),
  local_address: z.string(),
  local_port: z.number().nullable(),
  processes: z.array(z.object({ name: z.string(), pid: z.int() })),
});

const Socket = Listener.extend({
  state: z.string(),
  remote_address: z.string(),
  remote_port: z.number().nullable().describe('Null while it is not connected.'),
});
type Socket = z.output<typeof Socket>;

export const getNetworkConnections = defineMachineTool({
  name: 'get_network_connections',
  title: 'Network connections',
  description:
    "A machine's TCP and UDP sockets and their processes, established ones first. Use it to see who talks to whom.",
  input: { top_n: topN(200) },
  output: z.object({ total: z.int(), count_by_state: z.record(z.string(), z.int()), connections: z.array(Socket) }),
  async run({ top_n }, context) {
    const sockets = await readSockets('-tunap', context);
    const rank = ({ state }: Socket): number => Number(state === 'TIME_WAIT') - Number(state === 'ESTABLISHED');
    const counts = [...Map.groupBy(sockets, ({ state }) => state)].map(([state, { length }]) => [state, length]);
    return {
      total: sockets.length,
      count_by_state: Object.fromEntries(counts),
      connections: sockets.sort((a, b) => rank(a) - rank(b)).slice(0, top_n),
    };
  },
});

export const getListeningPorts = defineMachineTool({
  name: 'get_listening_ports',
  title: 'Listening ports',
  description:
    'The TCP and UDP ports on which a machine listens, and their processes. Use it to see what holds a port.',
  input: {},
  output: z.object({ ports: z.array(Listener) }),
  async run(_args, context) {
    const sockets = await readSockets('-tulnp', context);
    return { ports: sockets.sort((a, b) => (a.local_port ?? 0) - (b.local_port ?? 0)) };
  },
});

async function readSockets(flags: string, { machine, note }: MachineContext): Promise<Socket[]> {
  const [ss, user] = await machine.run(['ss', flags], ['id', '-u']);
  if (machine.text(user).trim() !== '0') note("Without root, other users' sockets show no process.");
  const [netstat] = ss.status === 0 ? [] : await machine.run(['netstat', flags, '--wide']);
  const [output, parse] = netstat && netstat.status !== NOT_INSTALLED ? [netstat, fromNetstat] : [ss, fromSs];
  return linesOf(machine.text(output))
    .filter((line) => /^(?:tcp|udp)/.test(line))
    .map(parse);
}

function fromSs(line: string): Socket {
  const [protocol = '', state = '', , , local = '', remote = '', users = ''] = columnsOf(line, 6);
  const processes = [...users.matchAll(/\("(.*?)",pid=(\d+)/g)].map(([, name = '', pid]) => ({
    name,
    pid: Number(pid),
  }));
  const spelledOut = state
    .replace(/^ESTAB$/, 'ESTABLISHED')
    .replace(/-(?=\d)/, '')
    .replaceAll('-', '_');
  return { protocol, state: spelledOut, ...endsOf(local, remote), processes };
}

function fromNetstat(line: string): Socket {
  const [protocol = '', , , local = '', remote = '', rest = ''] = columnsOf(line, 5);
  // A UDP socket that is not connected has a blank for its state.
  const [, state = 'UNCONN', pid, name = ''] = /^([A-Z]\w+)?\s*(?:(\d+)\/(.*))?/.exec(rest) ?? [];
  const processes = pid ? [{ name: name.trim(), pid: Number(pid) }] : [];
  return { protocol: protocol.slice(0, 3), state, ...endsOf(local, remote), processes };
}

function endsOf(local: string, remote: string): Omit<Socket, 'protocol' | 'state' | 'processes'> {
  const address = (end: string): string => end.slice(0, end.lastIndexOf(':')).replace(/[[\]]/g, '');
  const port = (end: string): number | null => numberIn(end.split(':').at(-1));
  return {
    local_address: address(local),
    local_port: port(local),
    remote_address: address(remote),
    remote_port: port(remote),
  };
}
