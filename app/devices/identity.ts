import { randomBytes } from 'node:crypto';
import type { Address, Settings } from '../../servers/kit/device-kind.ts';
import { UserError } from '../errors.ts';
import type { DeviceSettings } from '../settings/schema.ts';
import { DEVICE_KINDS } from '../upstream/manifests.ts';

const MADE_UP = 'local-';

/** What is known of a device that may be paired already. */
export interface Sighting extends Address {
  kind: string;
  id?: string;
  settings: Settings;
}

/** For a device that has nothing like a serial number. */
export function makeUpId(): string {
  return MADE_UP + randomBytes(4).toString('hex');
}

export function hasOwnId({ id }: DeviceSettings): boolean {
  return !id.startsWith(MADE_UP);
}

export function keyOf({ kind, id }: { kind: string; id: string }): string {
  return `${kind}/${id}`;
}

/** Unless both have an id, the address decides, with the settings that tell apart the devices behind one address. */
export function isSameDevice(device: DeviceSettings, { kind, id, host, port, settings }: Sighting): boolean {
  if (device.kind !== kind) return false;
  if (id !== undefined && hasOwnId(device)) return device.id === id;
  const fields = DEVICE_KINDS.find((each) => each.kind === kind)?.settings.shape ?? {};
  const differs = (key: string): boolean =>
    fields[key]?.meta()?.identifies === true && settings[key] !== undefined && settings[key] !== device.settings[key];
  return (
    device.host.toLowerCase() === host.toLowerCase() && device.port === port && !Object.keys(settings).some(differs)
  );
}

export function alreadyPaired({ name }: DeviceSettings): UserError {
  return new UserError(
    'ALREADY_PAIRED',
    `That device is already paired as "${name}".`,
    'To give it another address or credential, re-pair it.',
  );
}
