import { EventEmitter } from 'node:events';
import { type DeviceState, deviceStateUri } from '../../servers/kit/device-state.ts';
import { objectOf } from '../protocol/messages.ts';
import type { DeviceSettings } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { HUB_ORIGIN, hubCaller } from '../upstream/caller.ts';
import { familyOf } from '../upstream/manifests.ts';
import type { Server } from '../upstream/server.ts';
import type { Servers } from '../upstream/servers.ts';
import { ignore } from '../waiting.ts';
import { keyOf } from './identity.ts';

const HISTORY_MS = 3600_000;
const SAMPLE_MS = 5000;

/** A device's readings at one moment, by their keys. Empty while it was offline. */
export interface Sample {
  at: string;
  values: Record<string, number | null>;
}

interface Watched {
  server: Server;
  stop(): void;
  state?: DeviceState;
  history: Sample[];
}

/** Follows each device's state resource, and remembers its last hour in memory. */
export class LiveStates extends EventEmitter<{ change: [] }> {
  readonly #settings: SettingsStore;
  readonly #servers: Servers;
  readonly #watched = new Map<string, Watched>();

  constructor(parts: { settings: SettingsStore; servers: Servers }) {
    super();
    this.#settings = parts.settings;
    this.#servers = parts.servers;
  }

  start(): void {
    this.#settings.on('change', () => this.#follow());
    this.#servers.on('state', () => {
      for (const watched of this.#watched.values())
        if (watched.server.connections.length === 0) this.#record(watched, undefined);
    });
    this.#follow();
  }

  /** Never stale: a device whose server is down is offline. */
  stateOf(device: DeviceSettings): DeviceState {
    const state = this.#watched.get(keyOf(device))?.state;
    if (state) return state;
    const server = this.#servers.find(familyOf(device) ?? '');
    const blank = { online: false, lastSeen: null, readings: [], status: null };
    if (!server?.settings.enabled)
      return { ...blank, summary: 'Switched off', problem: 'Its server is switched off in Patchbay.' };
    return { ...blank, summary: server.failure ? 'Offline' : 'Connecting', problem: server.failure?.message ?? null };
  }

  /** Its server runs, and says that it cannot reach the device. */
  isLost(device: DeviceSettings): boolean {
    const state = this.#watched.get(keyOf(device))?.state;
    return state?.online === false && state.problem !== null;
  }

  historyOf(device: DeviceSettings): Sample[] {
    return this.#watched.get(keyOf(device))?.history ?? [];
  }

  #follow(): void {
    const devices = new Map(this.#settings.current.devices.map((device) => [keyOf(device), device]));
    for (const [key, { server, stop }] of this.#watched) {
      if (devices.has(key) && this.#servers.find(server.id) === server) continue;
      stop();
      this.#watched.delete(key);
    }
    for (const [key, device] of devices) {
      const server = this.#servers.find(familyOf(device) ?? '');
      // A subscription outlasts its server's restarts, but cannot begin while it is switched off.
      if (server?.settings.enabled && !this.#watched.has(key))
        this.#watched.set(key, this.#watch(server, deviceStateUri(device.id)));
    }
  }

  #watch(server: Server, uri: string): Watched {
    const read = async (): Promise<void> => {
      const { contents } = await server.request('resources/read', { uri }, hubCaller());
      this.#record(watched, JSON.parse(String(objectOf([contents].flat()[0]).text)));
    };
    // A failure to read shows as the server's own.
    const { ready, stop } = server.watch(uri, HUB_ORIGIN, () => read().catch(ignore));
    ready.then(read).catch(ignore);
    const watched: Watched = { server, stop, history: [] };
    return watched;
  }

  #record(watched: Watched, state: DeviceState | undefined): void {
    if (!state && !watched.state) return;
    const now = Date.now();
    const values = Object.fromEntries((state?.readings ?? []).map(({ key, value }) => [key, value]));
    const kept = watched.history.filter(({ at }) => now - Date.parse(at) < HISTORY_MS);
    const isTooSoon = Math.floor(Date.parse(kept.at(-1)?.at ?? '') / SAMPLE_MS) === Math.floor(now / SAMPLE_MS);
    watched.history = [...(isTooSoon ? kept.slice(0, -1) : kept), { at: new Date(now).toISOString(), values }];
    watched.state = state;
    this.emit('change');
  }
}
