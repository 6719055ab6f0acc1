import type { Address, Identity } from '../../servers/kit/device-kind.ts';
import type { DeviceSettings, Settings } from '../settings/schema.ts';
import { DEVICE_KINDS } from '../upstream/manifests.ts';
import { isSameDevice } from './identity.ts';

const LISTEN_SECONDS = 3;

/** Its settings are what it gave away, such as a serial number, and never a secret. */
export interface FoundDevice extends Identity, Address {
  kind: string;
  /** Its name, if it is paired already. */
  pairedAs: string | null;
}

/** Listens for every kind of device that announces itself. */
export async function discover(
  { discovery: scope, devices }: Settings,
  seconds = LISTEN_SECONDS,
): Promise<FoundDevice[]> {
  const { browse } = await import('./mdns.ts');
  const types = new Set(DEVICE_KINDS.flatMap(({ discovery }) => discovery?.serviceTypes ?? []));
  const announcements = await browse([...types], scope, seconds * 1000);
  const found = DEVICE_KINDS.flatMap(({ kind, discovery }) =>
    announcements.flatMap(({ serviceType, instanceName, hostName, host, port }) => {
      const identity = discovery?.serviceTypes.includes(serviceType) && discovery.identify(instanceName, hostName);
      return identity ? asFound({ kind, ...identity, host, port: identity.port ?? port }, devices) : [];
    }),
  );
  // One computer announces several services.
  return [...new Map(found.map((each) => [[each.kind, each.id, each.host, each.port].join(), each])).values()];
}

export function asFound(seen: Omit<FoundDevice, 'pairedAs'>, devices: readonly DeviceSettings[]): FoundDevice {
  return { ...seen, pairedAs: devices.find((device) => isSameDevice(device, seen))?.name ?? null };
}
