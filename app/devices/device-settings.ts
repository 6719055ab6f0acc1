import { z } from 'zod';
import type { DeviceKind, Settings } from '../../servers/kit/device-kind.ts';
import { deviceSecrets } from '../secrets/secret-names.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import type { DeviceSettings } from '../settings/schema.ts';
import { checkSettings } from '../upstream/manifests.ts';

export const NO_FIELDS = z.object({});

/** What pairing needs and what the person prefers are stored side by side. */
export function allFields({ settings, preferences = NO_FIELDS }: DeviceKind): z.ZodObject {
  return z.object({ ...settings.shape, ...preferences.shape });
}

export function within(form: z.ZodObject, values: Settings): Settings {
  return Object.fromEntries(Object.entries(values).filter(([key]) => Object.hasOwn(form.shape, key)));
}

export function without(form: z.ZodObject, values: Settings): Settings {
  return Object.fromEntries(Object.entries(values).filter(([key]) => !Object.hasOwn(form.shape, key)));
}

/** Leaves defaults out, so that they stay the family's to change. */
export function checkPreferences({ preferences = NO_FIELDS }: DeviceKind, given: Settings): Settings {
  return Object.fromEntries(Object.entries(checkSettings(preferences, given)).filter(([key]) => key in given));
}

/** `--set` gives both a simulator's options and the settings of the device that it plays. */
export function splitSimulatorOptions(kind: DeviceKind, given: Settings): { settings: Settings; options: Settings } {
  const { simulatorOptions = NO_FIELDS } = kind;
  const checked = checkSettings(allFields(kind).partial().extend(simulatorOptions.shape), given);
  const settings = Object.entries(without(simulatorOptions, checked)).filter(([key]) => key in given);
  return { settings: Object.fromEntries(settings), options: within(simulatorOptions, checked) };
}

/** A device's settings with its secrets. One that has lost its value is left out, to be asked for again. */
export async function storedSettings(device: DeviceSettings, secrets: SecretStore): Promise<Settings> {
  const settings = { ...device.settings };
  for (const key of device.secrets) {
    const value = await secrets.get(deviceSecrets(device) + key);
    if (value !== undefined) settings[key] = value;
  }
  return settings;
}
