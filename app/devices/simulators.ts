import type { Simulator } from '../../servers/kit/device-kind.ts';
import { messageOf } from '../errors.ts';
import { log } from '../log.ts';
import { deviceSecrets, readSecrets } from '../secrets/secret-names.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import type { DeviceSettings } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { deviceKindOf } from '../upstream/manifests.ts';
import { inTurn } from '../waiting.ts';
import { NO_FIELDS } from './device-settings.ts';

/** Runs the simulator of each device that was paired as simulated, for as long as it is paired. */
export class Simulators {
  readonly #settings: SettingsStore;
  readonly #secrets: SecretStore;
  readonly #running = new Map<string, Simulator>();
  readonly #inTurn = inTurn();
  readonly #follow = (): Promise<void> => this.#inTurn(() => this.#match(this.#settings.current.devices));

  constructor(parts: { settings: SettingsStore; secrets: SecretStore }) {
    this.#settings = parts.settings;
    this.#secrets = parts.secrets;
  }

  start(): Promise<void> {
    this.#settings.on('change', this.#follow);
    return this.#follow();
  }

  stop(): Promise<void> {
    this.#settings.off('change', this.#follow);
    return this.#inTurn(() => this.#match([]));
  }

  /** Takes over the simulator that a device is being paired with. */
  adopt(device: DeviceSettings, simulator: Simulator): void {
    this.#running.set(deviceSecrets(device), simulator);
  }

  async #match(devices: readonly DeviceSettings[]): Promise<void> {
    const wanted = new Map(
      devices.filter(({ simulatedByHub }) => simulatedByHub).map((device) => [deviceSecrets(device), device]),
    );
    const unwanted = [...this.#running].filter(([key]) => !wanted.has(key));
    for (const [key, simulator] of unwanted) {
      this.#running.delete(key);
      await simulator.stop();
    }
    for (const [key, device] of wanted) {
      if (this.#running.has(key)) continue;
      // The device then shows as offline.
      await this.#revive(device).catch((error) =>
        log.warn(`"${device.name}" cannot be simulated: ${messageOf(error)}`),
      );
    }
  }

  async #revive(device: DeviceSettings): Promise<void> {
    const { simulate, simulatorOptions = NO_FIELDS } = deviceKindOf(device.kind);
    const settings = {
      ...device.settings,
      ...(await readSecrets(this.#secrets, deviceSecrets(device), device.secrets)),
    };
    const options = simulatorOptions.parse(device.simulatorOptions ?? {});
    const simulator = await simulate({ port: device.port, settings, options }).catch(() =>
      simulate({ settings, options }),
    );
    this.adopt(device, simulator);
    if (simulator.port === device.port) return;
    this.#settings.update(({ devices }) => {
      for (const saved of devices) if (deviceSecrets(saved) === deviceSecrets(device)) saved.port = simulator.port;
    });
  }
}
