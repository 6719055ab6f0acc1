import { BlockList } from 'node:net';
import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';
import type { DeviceKind } from '../../servers/kit/device-kind.ts';
import { UserError } from '../errors.ts';
import type { Settings } from '../settings/schema.ts';
import { ignore, unlessAborted } from '../waiting.ts';
import { asFound, type FoundDevice } from './discover.ts';

export const SEARCHES = ['fixed', 'subnet'] as const;
export type Search = (typeof SEARCHES)[number];

const AT_ONCE = 16;
const PROBE_MS = 2000;

const PRIVATE = new BlockList();
PRIVATE.addSubnet('10.0.0.0', 8);
PRIVATE.addSubnet('172.16.0.0', 12);
PRIVATE.addSubnet('192.168.0.0', 16);

export function searchesOf({ search }: DeviceKind): Search[] {
  return SEARCHES.filter((name) => (name === 'fixed' ? search?.fixedAddresses?.length : search));
}

/** Asks a list of addresses, a few at a time and each once. It runs only when a person picks it. */
export async function search(
  kind: DeviceKind,
  where: Search,
  { discovery, devices }: Settings,
  signal: AbortSignal,
): Promise<FoundDevice[]> {
  if (!kind.search || !searchesOf(kind).includes(where)) {
    throw new UserError(
      'NO_SEARCH',
      `A ${kind.title} cannot be searched for ${where === 'fixed' ? 'at fixed addresses' : 'by address'}.`,
      'Listen for it instead, or give its address.',
    );
  }
  const { probe } = kind.search;
  const port = kind.defaultPort;
  const hosts = addressesFor(kind, where, discovery.interface);
  const found = new Map<string, FoundDevice>();

  async function ask(host: string): Promise<void> {
    // A paired device may have no connection to spare.
    const paired = devices.find((device) => device.kind === kind.kind && device.host === host && device.port === port);
    const limit = AbortSignal.any([signal, AbortSignal.timeout(PROBE_MS)]);
    const identity = paired
      ? { id: paired.id, model: paired.model, settings: {} }
      : await unlessAborted(limit, probe({ host, port }, limit)).catch(ignore);
    if (identity) found.set(host, asFound({ ...identity, kind: kind.kind, host, port }, devices));
  }

  const queue = hosts.values();
  await Promise.all(
    Array.from({ length: AT_ONCE }, async () => {
      for (const host of queue) if (!signal.aborted) await ask(host);
    }),
  );
  signal.throwIfAborted();
  return hosts.flatMap((host) => found.get(host) ?? []);
}

/** The setting that confines mDNS to one interface confines a search too. */
function addressesFor(kind: DeviceKind, where: Search, only: string | undefined): string[] {
  const nearby = neighbours(
    Object.values(networkInterfaces()).flatMap((each) => each ?? []),
    only,
  );
  if (where === 'fixed') return (kind.search?.fixedAddresses ?? []).filter((host) => !only || nearby.includes(host));
  if (nearby.length > 0) return nearby;
  throw new UserError(
    'NO_SUBNET',
    'This computer is on no private network, and Patchbay searches no other.',
    "Connect to the device's network, or give its address.",
  );
}

/** The hosts of each private subnet. Of a large one, only the 254 round this computer. */
export function neighbours(interfaces: NetworkInterfaceInfo[], only?: string): string[] {
  const own = interfaces.filter(
    ({ family, address }) => family === 'IPv4' && (only ? address === only : PRIVATE.check(address)),
  );
  const hosts = own.flatMap(({ address, netmask }) => {
    const cut = address.lastIndexOf('.') + 1;
    const size = 256 - Number(netmask.split('.')[3]);
    const first = Number(address.slice(cut)) & -size;
    return Array.from({ length: Math.max(0, size - 2) }, (_, step) => `${address.slice(0, cut)}${first + step + 1}`);
  });
  return [...new Set(hosts)];
}
