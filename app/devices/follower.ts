import { lookup } from 'node:dns/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Activity } from '../activity/activity.ts';
import { messageOf } from '../errors.ts';
import { log } from '../log.ts';
import type { DeviceSettings } from '../settings/schema.ts';
import { DEVICE_KINDS, familyOf } from '../upstream/manifests.ts';
import type { FoundDevice } from './discover.ts';
import { hasOwnId, keyOf } from './identity.ts';
import type { LiveStates } from './live-states.ts';
import type { FlowParts } from './pairing/stage.ts';

// Most dropped connections are back within the first wait.
const FIRST_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 5 * 60_000;
const CALLS_PATIENCE_MS = 60_000;
const CALLS_POLL_MS = 250;

type FollowerParts = FlowParts & { liveStates: LiveStates; activity: Activity };

/** Looks for a device that is lost, less and less often, and saves a new address once the device has answered there. */
export class Follower {
  readonly #parts: FollowerParts;
  /** Ends the hunt for each lost device. */
  readonly #hunts = new Map<string, AbortController>();
  #listening: Promise<FoundDevice[]> | undefined;

  constructor(parts: FollowerParts) {
    this.#parts = parts;
  }

  start(): void {
    this.#parts.liveStates.on('change', this.#review);
  }

  stop(): void {
    this.#parts.liveStates.off('change', this.#review);
    for (const hunt of this.#hunts.values()) hunt.abort();
  }

  readonly #review = (): void => {
    for (const device of this.#parts.devices.all.filter(canBeFollowed)) {
      const key = keyOf(device);
      if (this.#parts.liveStates.stateOf(device).online) {
        this.#hunts.get(key)?.abort();
        this.#hunts.delete(key);
      } else if (!this.#hunts.has(key) && this.#parts.liveStates.isLost(device)) {
        const hunt = new AbortController();
        this.#hunts.set(key, hunt);
        void this.#hunt(key, hunt.signal);
      }
    }
  };

  async #hunt(key: string, signal: AbortSignal): Promise<void> {
    let lastTrouble: string | undefined;
    for (let wait = FIRST_WAIT_MS; !signal.aborted; wait = Math.min(wait * 2, LONGEST_WAIT_MS)) {
      await new Promise((resolve) => setTimeout(resolve, wait).unref());
      const device = this.#parts.devices.all.find((each) => keyOf(each) === key);
      if (signal.aborted) return;
      if (!device) return void this.#hunts.delete(key);
      if (!this.#parts.liveStates.isLost(device)) continue;
      await this.#look(device, signal).catch((error) => {
        const trouble = `"${device.name}" could not be followed to a new address: ${messageOf(error)}`;
        if (!signal.aborted && trouble !== lastTrouble) log.warn(trouble);
        lastTrouble = trouble;
      });
    }
  }

  async #look(device: DeviceSettings, signal: AbortSignal): Promise<void> {
    const { devices, pairer, discover } = this.#parts;
    this.#listening ??= discover().finally(() => (this.#listening = undefined));
    const sightings = (await this.#listening).filter(({ kind, id }) => kind === device.kind && id === device.id);
    if (signal.aborted || sightings.length === 0) return;
    // A host name that still leads to the device is worth keeping.
    const current = await lookup(device.host, { all: true }).catch(() => []);
    const elsewhere = sightings.filter(
      ({ host, port }) => port !== device.port || !current.some(({ address }) => address === host),
    );
    for (const [index, { kind, host, port }] of elsewhere.entries()) {
      try {
        const { proven } = await pairer.prove({ kind, host, port, settings: {} }, signal, device);
        await this.#callsEnded(device, signal);
        // What the person changed meanwhile wins.
        if (!isDeepStrictEqual(devices.latest(device), device)) return;
        log.info(`"${device.name}" has moved from ${device.host}:${device.port} to ${host}:${port}.`);
        await devices.replace(device, proven);
        return;
      } catch (error) {
        if (signal.aborted || index === elsewhere.length - 1) throw error;
      }
    }
  }

  /** Saving restarts the family's server, which would cut short a call to another of its devices. */
  async #callsEnded(device: DeviceSettings, signal: AbortSignal): Promise<void> {
    const filter = { server: familyOf(device), outcome: 'running' as const };
    for (let waited = 0; waited < CALLS_PATIENCE_MS; waited += CALLS_POLL_MS) {
      if (this.#parts.activity.log.records(filter, 1).length === 0) return;
      await sleep(CALLS_POLL_MS, undefined, { signal });
    }
  }
}

function canBeFollowed(device: DeviceSettings): boolean {
  const isAnnounced = DEVICE_KINDS.some(({ kind, discovery }) => kind === device.kind && discovery);
  return isAnnounced && hasOwnId(device) && !device.simulatedByHub;
}
