import type { Settings, Target } from '../../servers/kit/device-kind.ts';
import { readVersioned } from '../../servers/kit/files/json-file.ts';
import type { Home } from '../home/home.ts';
import { SETTINGS_VERSION, settingsSchema } from '../settings/schema.ts';
import { deviceKindOf, splitSecrets } from '../upstream/manifests.ts';
import { allFields, splitSimulatorOptions } from './device-settings.ts';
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
  request: { port?: number; settings: Settings },
): Promise<RunningSimulator> {
  const deviceKind = deviceKindOf(name);
  const { kind, simulate, discovery } = deviceKind;
  const scope = readVersioned(home.settings, SETTINGS_VERSION, settingsSchema)?.discovery ?? {};
  const simulator = await simulate({ port: request.port, ...splitSimulatorOptions(deviceKind, request.settings) });
  const { host, port, settings } = simulator;
  const [serviceType] = discovery?.serviceTypes ?? [];
  const withdraw = serviceType ? announce(serviceType, simulator, scope) : undefined;
  return {
    kind,
    host,
    port,
    settings,
    secretKeys: Object.keys(splitSecrets(allFields(deviceKind), settings).secrets),
    stop() {
      withdraw?.();
      return simulator.stop();
    },
  };
}
