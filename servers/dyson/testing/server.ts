import type { TestContext } from 'vitest';
import type { Target } from '../../kit/device-kind.ts';
import { type DeviceState, deviceStateUri } from '../../kit/device-state.ts';
import type { DeviceConfig } from '../../kit/manifest.ts';
import { type Connected, connect } from '../../kit/testing/connect.ts';
import { TIMING, type Timing } from '../driver/timing.ts';
import { manifest } from '../manifest.ts';
import { start } from '../start.ts';

const NEVER_MS = 600_000;

/** Nothing times out on a busy machine, and nothing is polled. A test shortens the wait that it is about. */
const PATIENT: Timing = {
  ...TIMING,
  firstAnswerMs: NEVER_MS,
  firstFeaturesMs: NEVER_MS,
  answerMs: NEVER_MS,
  faultsMs: NEVER_MS,
  confirmMs: NEVER_MS,
  stopGraceMs: NEVER_MS,
  pollMs: NEVER_MS,
  readingsFreshMs: NEVER_MS,
  shortestWaitMs: 10,
  longestWaitMs: 200,
};

export interface Served extends Connected {
  /** A change applies to the waits that begin after it. */
  timing: Timing;
  state(device: Target): Promise<DeviceState>;
  toolNames(): Promise<string[]>;
}

export function uriOf(device: Target): string {
  return deviceStateUri(String(device.settings.serial));
}

export function configsOf(devices: Record<string, Target>): Partial<DeviceConfig>[] {
  return Object.entries(devices).map(([name, { host, port, settings }]) => {
    return { id: String(settings.serial), name, host, port, settings };
  });
}

/** Runs the server in this process for one test, with the devices under these names. */
export async function serve(
  { onTestFinished }: TestContext,
  devices: Record<string, Target>,
  { dataFolder, ...waits }: Partial<Timing> & { dataFolder?: string } = {},
): Promise<Served> {
  const timing = { ...PATIENT, ...waits };
  const server = await connect(manifest, (config) => start(config, timing), {
    devices: configsOf(devices),
    dataFolder,
  });
  onTestFinished(() => server.close());
  return {
    ...server,
    timing,
    async state(device) {
      const { contents } = await server.client.readResource({ uri: uriOf(device) });
      return JSON.parse((contents[0] as { text: string }).text);
    },
    toolNames: async () => (await server.client.listTools()).tools.map(({ name }) => name),
  };
}
