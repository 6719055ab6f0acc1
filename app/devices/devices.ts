import { isDeepStrictEqual } from 'node:util';
import type { Settings as DeviceOptions, Simulator } from '../../servers/kit/device-kind.ts';
import { UserError } from '../errors.ts';
import { deviceSecrets, writeSecrets } from '../secrets/secret-names.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import { type DeviceSettings, serverOptions } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { deviceKindOf, familyOf, splitSecrets } from '../upstream/manifests.ts';
import type { Servers } from '../upstream/servers.ts';
import { atMost, ignore, inTurn } from '../waiting.ts';
import { allFields, checkPreferences, NO_FIELDS, storedSettings, within, without } from './device-settings.ts';
import { alreadyPaired, isSameDevice, keyOf, makeUpId, type Sighting } from './identity.ts';
import { checkName, isSameName } from './names.ts';
import type { Simulators } from './simulators.ts';

const TRY_OUT_MS = 5000;

/** A device that has answered. Its settings include its secrets. */
export interface Proven extends Sighting {
  model: string;
  simulated?: true;
}

/** A simulator that the hub is to keep running. */
export interface Simulation {
  simulator: Simulator;
  options: DeviceOptions;
}

interface DevicesParts {
  settings: SettingsStore;
  secrets: SecretStore;
  servers: Servers;
  simulators: Simulators;
}

/** Saves, changes and removes devices. A family's server comes with its first device and goes with its last. */
export class Devices {
  readonly #parts: DevicesParts;
  readonly #inTurn = inTurn();

  constructor(parts: DevicesParts) {
    this.#parts = parts;
  }

  get all(): readonly DeviceSettings[] {
    return this.#parts.settings.current.devices;
  }

  /** By its name in any letter case, or by its id. */
  get(name: string): DeviceSettings {
    const device = this.all.find((each) => isSameName(each.name, name)) ?? this.all.find(({ id }) => id === name);
    if (device) return device;
    const known = this.all.map((each) => each.name).join(', ');
    throw new UserError(
      'UNKNOWN_DEVICE',
      `There is no device "${name}".`,
      known ? `Choose from: ${known}.` : 'Add one with "patchbay pair".',
    );
  }

  /** The device as it is saved now, whatever it has been renamed to. */
  latest(device: DeviceSettings): DeviceSettings {
    const found = this.all.find((each) => keyOf(each) === keyOf(device));
    if (found) return found;
    throw new UserError('UNKNOWN_DEVICE', `"${device.name}" has been removed.`, 'Add it as a new device.');
  }

  async add(name: string, proven: Proven, simulation?: Simulation): Promise<DeviceSettings> {
    const { settings, secrets, simulators } = this.#parts;
    const kind = deviceKindOf(proven.kind);
    const split = splitSecrets(allFields(kind), proven.settings);
    const device: DeviceSettings = {
      id: proven.id ?? makeUpId(),
      kind: kind.kind,
      name,
      model: proven.model,
      host: proven.host,
      port: proven.port,
      simulated: simulation !== undefined || proven.simulated === true,
      simulatedByHub: simulation !== undefined,
      ...(simulation && { simulatorOptions: simulation.options }),
      settings: split.plain,
      secrets: Object.keys(split.secrets),
    };
    await this.#inTurn(async () => {
      this.refuseTwin(proven);
      checkName(this.all, name);
      try {
        await writeSecrets(secrets, deviceSecrets(device), split.secrets);
        settings.update(({ devices, servers }) => {
          devices.push(device);
          const server = servers.find(({ id }) => id === kind.family);
          if (server) server.enabled = true;
          else {
            const source = { type: 'bundled' as const, kind: kind.family, settings: {} };
            servers.push({ id: kind.family, source, secrets: [], ...serverOptions.parse({}) });
          }
        });
        if (simulation) simulators.adopt(device, simulation.simulator);
      } catch (error) {
        await secrets.delete((secret) => secret.startsWith(deviceSecrets(device))).catch(ignore);
        throw error;
      }
    });
    return this.#inService(device);
  }

  /** Gives a device another address or credential. It keeps its id and name, so all that refers to it holds. */
  async replace(device: DeviceSettings, proven: Proven): Promise<DeviceSettings> {
    const { host, port, model, simulated = false } = proven;
    await this.#inTurn(() => {
      this.refuseTwin(proven, device);
      return this.#rewrite(this.latest(device), proven.settings, { host, port, model, simulated });
    });
    return this.#inService(device);
  }

  /** A preference that is null goes back to its default, and one that is left out is kept. */
  async configure(name: string, changes: DeviceOptions): Promise<DeviceSettings> {
    const device = this.get(name);
    const kind = deviceKindOf(device.kind);
    const { preferences = NO_FIELDS } = kind;
    const [proved] = Object.keys(within(kind.settings, changes));
    if (proved) throw new UserError('BAD_SETTING', `${proved} is set by pairing.`, 'To change it, re-pair the device.');
    await this.#inTurn(async () => {
      const stored = await storedSettings(this.latest(device), this.#parts.secrets);
      const wanted = Object.entries({ ...within(preferences, stored), ...changes }).filter(
        ([key, value]) => value !== null || !Object.hasOwn(preferences.shape, key),
      );
      const checked = checkPreferences(kind, Object.fromEntries(wanted));
      await this.#rewrite(this.latest(device), { ...without(preferences, stored), ...checked });
    });
    return this.#inService(device);
  }

  async rename(current: string, name: string): Promise<DeviceSettings> {
    const device = this.get(current);
    if (!isSameName(device.name, name)) checkName(this.all, name);
    this.#edit(device, { name });
    await this.#parts.servers.applied();
    return this.get(name);
  }

  unpair(name: string): Promise<DeviceSettings> {
    const { settings, secrets, servers } = this.#parts;
    return this.#inTurn(async () => {
      const device = this.get(name);
      const family = familyOf(device);
      settings.update((draft) => {
        draft.devices = draft.devices.filter((each) => keyOf(each) !== keyOf(device));
        if (!draft.devices.some((each) => familyOf(each) === family))
          draft.servers = draft.servers.filter(({ id }) => id !== family);
      });
      await servers.applied();
      await secrets.delete((secret) => secret.startsWith(deviceSecrets(device)));
      return device;
    });
  }

  /** Throws if the device is paired already, unless as `self`. */
  refuseTwin(seen: Sighting, self?: DeviceSettings): void {
    const twin = this.all.find((each) => isSameDevice(each, seen) && each.id !== self?.id);
    if (twin) throw alreadyPaired(twin);
  }

  async #rewrite(device: DeviceSettings, values: DeviceOptions, more: Partial<DeviceSettings> = {}): Promise<void> {
    const { secrets, servers } = this.#parts;
    const kind = deviceKindOf(device.kind);
    const split = splitSecrets(allFields(kind), values);
    const stored = await storedSettings(device, secrets);
    const fresh = Object.entries(split.secrets).filter(([key, value]) => stored[key] !== value);
    const dropped = device.secrets.filter((key) => !(key in split.secrets)).map((key) => deviceSecrets(device) + key);
    await writeSecrets(secrets, deviceSecrets(device), Object.fromEntries(fresh));
    const kept = [...device.secrets.filter((key) => key in split.secrets), ...Object.keys(split.secrets)];
    this.#edit(device, { ...more, settings: split.plain, secrets: [...new Set(kept)] });
    await secrets.delete((name) => dropped.includes(name));
    // A change of the settings restarts the server, but a secret's value is not among them.
    if (fresh.length > 0 && isDeepStrictEqual(device, this.latest(device)))
      await servers.get(kind.family).stop('is reconnecting its devices');
  }

  #edit(device: DeviceSettings, change: Partial<DeviceSettings>): void {
    this.#parts.settings.update(({ devices }) => {
      for (const saved of devices) if (keyOf(saved) === keyOf(device)) Object.assign(saved, change);
    });
  }

  /** Waits briefly for its server, so that the device can be used at once. */
  async #inService(device: DeviceSettings): Promise<DeviceSettings> {
    await this.#parts.servers.applied();
    const server = this.#parts.servers.find(familyOf(device) ?? '');
    if (server?.settings.enabled) await atMost(TRY_OUT_MS, server.tryOut());
    return this.latest(device);
  }
}
