import type { DeviceKind, Target } from '../../servers/kit/device-kind.ts';
import { readVersioned } from '../../servers/kit/files/json-file.ts';
import type { Home } from '../home/home.ts';
import { SETTINGS_VERSION, settingsSchema } from '../settings/schema.ts';
import { deviceKindOf, splitSecrets } from '../upstream/manifests.ts';
import { announce } from './mdns.ts';

export interface RunningSimulator extends Target {
  kind: string;
  secretKeys: string[];
  stop(): Promise<void>;
}

/** Runs a simulator outside the hub, to be discovered and paired like a real device. */
export async function runSimulator(
  home: Home,
  name: string,
  options: Parameters<DeviceKind['simulate']>[0],
): Promise<RunningSimulator> {
  const { kind, simulate, discovery, settings: schema } = deviceKindOf(name);
  const scope = readVersioned(home.settings, SETTINGS_VERSION, settingsSchema)?.discovery ?? {};
  const simulator = await simulate(options);
  const { host, port, settings } = simulator;
  const [serviceType] = discovery?.serviceTypes ?? [];
  const withdraw = serviceType ? announce(serviceType, simulator, scope) : undefined;
  return {
    kind,
    host,
    port,
    settings,
    secretKeys: Object.keys(splitSecrets(schema, settings).secrets),
    stop() {
      withdraw?.();
      return simulator.stop();
    },
  };
}
