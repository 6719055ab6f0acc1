import type { DeviceState } from './device-state.ts';
import { Failure } from './failure.ts';
import type { DeviceConfig } from './manifest.ts';

/** What the kit needs from a family's driver. */
export interface Device {
  readonly config: DeviceConfig;
  /** Connects in the background, and calls `onChange` whenever `state()` may have changed. */
  start(onChange: () => void): void;
  stop(): Promise<void>;
  state(): DeviceState;
  /** Takes a new name while it runs. Without this, a renaming restarts the server. */
  rename?(name: string): void;
  /** Resolves once the first attempt to connect has ended, either way. */
  started(): Promise<void>;
}

/** A family's paired devices, and the rules by which `device_name` picks one. */
export class Fleet<D extends Device> {
  readonly devices: readonly D[];
  readonly #lastNamed = new Map<string | undefined, D>();

  constructor(devices: readonly D[]) {
    this.devices = devices;
  }

  pick(name: string | undefined, client: string | undefined, { remembered = true } = {}): D {
    const [first, second] = this.devices;
    if (!first) throw noDevices();
    // Forms and models send a blank for an argument that they mean to leave out.
    if (name?.trim()) return this.#named(name, client);
    const device = second ? remembered && this.#lastNamed.get(client) : first;
    if (!device) throw this.#choose('AMBIGUOUS_TARGET', 'Several devices are paired and none was named.');
    return device;
  }

  #named(name: string, client: string | undefined): D {
    const [device, namesake] = this.devices.filter(({ config }) => fold(config.name) === fold(name));
    if (device && !namesake) {
      this.#lastNamed.set(client, device);
      return device;
    }
    // The client has moved on from the earlier device, so its next unnamed call must not land there.
    this.#lastNamed.delete(client);
    if (namesake) throw sharedName(name);
    throw this.#choose('UNKNOWN_DEVICE', `No paired device is named ${JSON.stringify(name)}.`);
  }

  #choose(code: string, reason: string): Failure {
    const names = this.devices.map(({ config }) => JSON.stringify(config.name)).join(', ');
    return new Failure({ code, reason, nextStep: `Set device_name to one of: ${names}.`, retrySafe: true });
  }
}

function fold(name: string): string {
  return name.trim().normalize('NFC').toLowerCase();
}

function sharedName(name: string): Failure {
  return new Failure({
    code: 'AMBIGUOUS_TARGET',
    reason: `Several devices are named ${JSON.stringify(name)}.`,
    nextStep: 'Give each a name of its own.',
    retrySafe: true,
  });
}

function noDevices(): Failure {
  return new Failure({
    code: 'NO_DEVICES',
    reason: 'No device is paired.',
    nextStep: 'Pair one in the Patchbay window, or with "patchbay pair".',
    retrySafe: true,
  });
}
