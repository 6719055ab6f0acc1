import type { Settings as DeviceOptions } from '../../servers/kit/device-kind.ts';
import type { Settings } from '../settings/schema.ts';
import { DEVICE_KINDS } from '../upstream/manifests.ts';

export interface FoundDevice {
  kind: string;
  id?: string;
  model: string;
  simulated?: true;
  host: string;
  port: number;
  /** What the announcement gives away, such as a serial number. Never a secret. */
  settings: DeviceOptions;
  /** Its name, if it is paired already. */
  pairedAs: string | null;
}

/** Listens for every known kind of device. This is the only time that Patchbay uses mDNS. */
export async function discover({ discovery, devices }: Settings, seconds: number): Promise<FoundDevice[]> {
  const { browse } = await import('./mdns.ts');
  const types = new Set(DEVICE_KINDS.flatMap((kind) => kind.discovery?.serviceTypes ?? []));
  const announcements = await browse([...types], discovery, seconds * 1000);
  return DEVICE_KINDS.flatMap(({ kind, discovery: announced }) =>
    announcements.flatMap(({ serviceType, instanceName, hostName, host, port }) => {
      const identity = announced?.serviceTypes.includes(serviceType)
        ? announced.identify(instanceName, hostName)
        : undefined;
      if (!identity) return [];
      const paired = devices.find((device) => device.kind === kind && device.id === identity.id);
      return { kind, host, port, ...identity, pairedAs: paired?.name ?? null };
    }),
  );
}
