import type { Metric } from '../../servers/kit/manifest.ts';
import type { LiveStates } from '../devices/live-states.ts';
import { UserError } from '../errors.ts';
import type { Rules } from '../policy/rules/rules.ts';
import type { DeviceSettings } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { familyOf, manifestOf } from '../upstream/manifests.ts';
import { holds, type MetricNow, metricsIn, metricsNow } from './metric-condition.ts';
import type { DeviceRef, Trigger } from './rule.ts';

interface ReadingsParts {
  settings: SettingsStore;
  liveStates: LiveStates;
  rules: Rules;
}

/** The devices that triggers can watch, and what they read now. */
export class Readings {
  readonly #parts: ReadingsParts;

  constructor(parts: ReadingsParts) {
    this.#parts = parts;
  }

  /** Undefined once it has been removed. */
  find({ kind, id }: DeviceRef): DeviceSettings | undefined {
    return this.#parts.settings.current.devices.find((device) => device.kind === kind && device.id === id);
  }

  /** A client may watch a device whose state resource it may read. */
  mayWatch(client: string, device: DeviceSettings): boolean {
    return !this.#parts.rules.isServerBlocked(client, familyOf(device) ?? '');
  }

  watchable(client: string): DeviceSettings[] {
    const { devices } = this.#parts.settings.current;
    return devices.filter((device) => this.mayWatch(client, device) && this.metricsOf(device).length > 0);
  }

  pick(client: string, name = ''): DeviceSettings {
    const devices = this.watchable(client);
    const device = deviceNamed(devices, name);
    if (device) return device;
    if (devices.length === 0)
      throw new UserError('NO_DEVICES', 'There is no device with readings to watch.', 'Pair one in Patchbay.');
    const choices = `Name one of: ${devices.map((each) => JSON.stringify(each.name)).join(', ')}.`;
    throw name.trim()
      ? new UserError('UNKNOWN_DEVICE', `No device with readings is named ${JSON.stringify(name)}.`, choices)
      : new UserError('AMBIGUOUS_TARGET', 'Several devices could be watched, and none was named.', choices);
  }

  metricsOf(device: DeviceSettings): MetricNow[] {
    return metricsNow(metricsDeclaredFor(device), this.#parts.liveStates.stateOf(device));
  }

  /** Null while that is not known. */
  holds(trigger: Trigger): boolean | null {
    const device = this.find(trigger.device);
    return device ? holds(trigger.condition, this.metricsOf(device)) : null;
  }

  /** Why each reading that a trigger needs is missing, since some never come by themselves. Empty if none is. */
  whatIsMissing({ device: ref, condition }: Trigger): string {
    const device = this.find(ref);
    if (!device) return '';
    const { online, readings } = this.#parts.liveStates.stateOf(device);
    const declared = metricsDeclaredFor(device);
    const missing = metricsIn(condition, this.metricsOf(device)).filter(({ value }) => value === null);
    const byReason = Map.groupBy(missing, ({ name }) => {
      if (!online) return 'It is offline.';
      const reading = readings.find(({ key }) => key === declared.find((each) => each.name === name)?.reading);
      return reading || readings.length === 0 ? (reading?.reason ?? '') : 'It has no such sensor, so none will come.';
    });
    return [...byReason]
      .map(([reason, metrics]) =>
        `${device.name} has no reading of ${metrics.map(({ name }) => name).join(', ')} now. ${reason}`.trim(),
      )
      .join(' ');
  }
}

function metricsDeclaredFor(device: DeviceSettings): Metric[] {
  const family = familyOf(device);
  return (family && manifestOf(family).metrics) || [];
}

/** By its name in any letter case. With no name, the only one. */
export function deviceNamed(devices: DeviceSettings[], name: string): DeviceSettings | undefined {
  const fold = (text: string): string => text.trim().normalize().toLowerCase();
  const [device, other] = name.trim() ? devices.filter((each) => fold(each.name) === fold(name)) : devices;
  return other ? undefined : device;
}

export function refTo({ kind, id, name }: DeviceSettings): DeviceRef {
  return { kind, id, name };
}
