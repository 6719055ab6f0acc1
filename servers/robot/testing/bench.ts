import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Settings } from '../../kit/device-kind.ts';
import type { DeviceConfig } from '../../kit/manifest.ts';
import { type Connected, connect } from '../../kit/testing/connect.ts';
import type { Joints } from '../arms/model.ts';
import { manifest } from '../manifest.ts';
import { pairNiryo, pairWidowX } from '../pairing/pair.ts';
import { type SimulatedNiryo, simulateNiryo } from '../simulator/niryo.ts';
import type { Thing } from '../simulator/table.ts';
import { type SimulatedWidowX, simulateWidowX } from '../simulator/widowx.ts';
import { start } from '../start.ts';
import { findBoxes } from './find-boxes.ts';

export const AT_ONCE = 1e6;
/** A move takes long enough that no test outlasts it. */
export const CRAWL = 0.01;

interface Simulators {
  niryo: SimulatedNiryo;
  widowx: SimulatedWidowX;
}

export type Kind = keyof Simulators;

export interface Setup {
  options?: Settings;
  settings?: Settings;
}

/** A simulated arm, paired, with the real server and a real client in front of it. */
export interface Bench<K extends Kind = Kind> extends Connected {
  simulator: Simulators[K];
  body: Simulators[K]['body'];
  /** The target of each move that the arm has begun. */
  commanded: Joints[];
  thing(name: string): Thing;
  /** Where it really is, as a tool's argument. */
  at(name: string): [number, number];
  /** Starts the server afresh, with its stored data. */
  restart(): Promise<Connected>;
  /** Does what a model that can see would do. */
  lookAndReport(): Promise<Record<string, unknown>>;
}

export async function simulate<K extends Kind>(
  kind: K,
  options: Settings = {},
): Promise<Simulators[K] & AsyncDisposable> {
  // A real WidowX lists no objects.
  const request = { options: { timeScale: AT_ONCE, detector: false, ...options } };
  const simulator = (await (kind === 'niryo' ? simulateNiryo(request) : simulateWidowX(request))) as Simulators[K];
  return Object.assign(simulator, { [Symbol.asyncDispose]: () => simulator.stop() });
}

export async function paired(
  kind: Kind,
  simulator: Simulators[Kind],
  settings: Settings = {},
): Promise<Partial<DeviceConfig>> {
  const proof = await (kind === 'niryo' ? pairNiryo : pairWidowX)(simulator, new AbortController().signal);
  const { host, port } = simulator;
  return { id: kind, kind, name: kind, simulated: true, host, port, settings: { ...proof.settings, ...settings } };
}

export async function bench<K extends Kind>(kind: K, { options, settings }: Setup = {}): Promise<Bench<K>> {
  const simulator: Simulators[K] = await simulate(kind, options);
  const { body } = simulator;
  const device = await paired(kind, simulator, settings);
  const dataFolder = mkdtempSync(join(tmpdir(), 'patchbay-robot-'));
  let server = await connect(manifest, start, { devices: [device], dataFolder });
  const commanded: Joints[] = [];
  body.on('command', (joints) => commanded.push(joints));
  const close = async (): Promise<void> => {
    await server.close();
    await simulator.stop();
    rmSync(dataFolder, { recursive: true });
  };
  const thing = (name: string): Thing => {
    const found = body.table.things.find((each) => each.name === name);
    if (!found) throw new Error(`The table has no ${name}.`);
    return found;
  };
  return {
    ...server,
    simulator,
    body,
    commanded,
    thing,
    at: (name) => [thing(name).x, thing(name).y],
    async restart() {
      await server.close();
      server = await connect(manifest, start, { devices: [device], dataFolder });
      return server;
    },
    async lookAndReport() {
      await server.call('move2observation_pose');
      const [, image] = (await server.result('capture_frame')).content;
      if (image?.type !== 'image') throw new Error('No frame came.');
      return server.call('report_objects', { objects: findBoxes(image.data) });
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}
