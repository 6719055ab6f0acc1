import { randomUUID } from 'node:crypto';
import { isIP } from 'node:net';
import type { Settings as DeviceOptions, Simulator } from '../../servers/kit/device-kind.ts';
import { UserError } from '../errors.ts';
import { deviceSecrets, writeSecrets } from '../secrets/secret-names.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import { type DeviceSettings, serverOptions } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { checkSettings, deviceKindOf, familyOf, splitSecrets } from '../upstream/manifests.ts';
import type { Servers } from '../upstream/servers.ts';
import { atMost, ignore, inTurn } from '../waiting.ts';
import type { Simulators } from './simulators.ts';

const TRY_OUT_MS = 5000;

export interface Pairing {
  kind: string;
  name: string;
  host: string;
  port?: number;
  /** With its secrets. */
  settings: DeviceOptions;
}

interface DevicesParts {
  settings: SettingsStore;
  secrets: SecretStore;
  servers: Servers;
  simulators: Simulators;
}

/** Pairs, renames and removes devices. A family's server comes with its first device and goes with its last. */
export class Devices {
  readonly #parts: DevicesParts;
  readonly #inTurn = inTurn();

  constructor(parts: DevicesParts) {
    this.#parts = parts;
  }

  /** By its name in any letter case, or by its id. */
  get(name: string): DeviceSettings {
    const { devices } = this.#parts.settings.current;
    const device = devices.find((each) => isSameName(each.name, name)) ?? devices.find(({ id }) => id === name);
    if (device) return device;
    const known = devices.map((each) => each.name).join(', ');
    throw new UserError(
      'UNKNOWN_DEVICE',
      `There is no device "${name}".`,
      known ? `Choose from: ${known}.` : 'Add one with "patchbay pair".',
    );
  }

  /** Proves the connection first. If that fails, nothing is saved. */
  async pair(
    { kind: given, name, host, port, settings }: Pairing,
    signal: AbortSignal,
    simulator?: Simulator,
  ): Promise<DeviceSettings> {
    const kind = deviceKindOf(given);
    this.#checkName(name);
    const target = {
      host: checkHost(host),
      port: port ?? kind.defaultPort,
      settings: checkSettings(kind.settings, settings),
    };
    const identity = await kind.pair(target, signal);
    const { plain, secrets } = splitSecrets(kind.settings, identity.settings);
    const device: DeviceSettings = {
      ...target,
      id: identity.id ?? randomUUID(),
      kind: kind.kind,
      name,
      model: identity.model,
      simulated: simulator !== undefined || identity.simulated === true,
      simulatedByHub: simulator !== undefined,
      settings: plain,
      secrets: Object.keys(secrets),
    };
    await this.#inTurn(() => this.#save(device, kind.family, secrets, simulator));
    await this.#parts.servers.applied();
    await atMost(TRY_OUT_MS, this.#parts.servers.get(kind.family).tryOut());
    return device;
  }

  /** Starts a simulator that the hub keeps running, and pairs with it as with a real device. */
  async pairSimulated(kind: string, name: string | undefined, signal: AbortSignal): Promise<DeviceSettings> {
    const { simulate, title } = deviceKindOf(kind);
    const simulator = await simulate({});
    try {
      return await this.pair(
        { ...simulator, kind, name: name ?? this.#freeName(`Simulated ${title}`) },
        signal,
        simulator,
      );
    } catch (error) {
      await simulator.stop();
      throw error;
    }
  }

  async rename(current: string, name: string): Promise<DeviceSettings> {
    const device = this.get(current);
    if (!isSameName(device.name, name)) this.#checkName(name);
    this.#parts.settings.update(({ devices }) => {
      for (const saved of devices) if (isSame(saved, device)) saved.name = name;
    });
    await this.#parts.servers.applied();
    return this.get(name);
  }

  unpair(name: string): Promise<DeviceSettings> {
    const { settings, secrets, servers } = this.#parts;
    return this.#inTurn(async () => {
      const device = this.get(name);
      const family = familyOf(device);
      settings.update((draft) => {
        draft.devices = draft.devices.filter((each) => !isSame(each, device));
        if (!draft.devices.some((each) => familyOf(each) === family))
          draft.servers = draft.servers.filter(({ id }) => id !== family);
      });
      await servers.applied();
      await secrets.delete((secret) => secret.startsWith(deviceSecrets(device)));
      return device;
    });
  }

  async #save(
    device: DeviceSettings,
    family: string,
    values: Record<string, string>,
    simulator?: Simulator,
  ): Promise<void> {
    const { settings, secrets, simulators } = this.#parts;
    const twin = settings.current.devices.find((each) => isSame(each, device));
    if (twin) {
      throw new UserError(
        'ALREADY_PAIRED',
        `That device is already paired as "${twin.name}".`,
        'To pair it afresh, remove it first.',
      );
    }
    this.#checkName(device.name);
    try {
      await writeSecrets(secrets, deviceSecrets(device), values);
      settings.update(({ devices, servers }) => {
        devices.push(device);
        const server = servers.find(({ id }) => id === family);
        if (server) server.enabled = true;
        else
          servers.push({
            id: family,
            source: { type: 'bundled', kind: family, settings: {} },
            secrets: [],
            ...serverOptions.parse({}),
          });
      });
      if (simulator) simulators.adopt(device, simulator);
    } catch (error) {
      await secrets.delete((name) => name.startsWith(deviceSecrets(device))).catch(ignore);
      throw error;
    }
  }

  #isTaken(name: string): boolean {
    return this.#parts.settings.current.devices.some((device) => isSameName(device.name, name));
  }

  #checkName(name: string): void {
    if (this.#isTaken(name))
      throw new UserError('NAME_TAKEN', `Another device is already named "${name}".`, 'Choose another name.');
  }

  #freeName(base: string): string {
    let name = base;
    for (let count = 2; this.#isTaken(name); count++) name = `${base} ${count}`;
    return name;
  }
}

function isSame(one: DeviceSettings, other: DeviceSettings): boolean {
  return one.kind === other.kind && one.id === other.id;
}

function isSameName(one: string, other: string): boolean {
  return one.normalize().toLowerCase() === other.trim().normalize().toLowerCase();
}

function checkHost(given: string): string {
  const host = given.trim().replace(/^\[(.*)\]$/, '$1');
  if (isIP(host) || /^[\w.-]+$/.test(host)) return host;
  throw new UserError(
    'BAD_ADDRESS',
    `"${given}" is not an address.`,
    'Give an IP address or a host name alone. The port has a field of its own.',
  );
}
