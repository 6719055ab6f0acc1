import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Address, Settings } from '../../servers/kit/device-kind.ts';
import { UserError } from '../errors.ts';
import type { DeviceSettings } from '../settings/schema.ts';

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

/** Without an id, the address decides, and the settings too: one computer can drive several devices. */
export function isSameDevice(device: DeviceSettings, { kind, id, host, port, settings }: Sighting): boolean {
  if (device.kind !== kind) return false;
  if (id !== undefined) return device.id === id;
  return (
    device.host.toLowerCase() === host.toLowerCase() &&
    device.port === port &&
    Object.entries(settings).every(
      ([key, value]) => !(key in device.settings) || isDeepStrictEqual(device.settings[key], value),
    )
  );
}

export function alreadyPaired({ name }: DeviceSettings): UserError {
  return new UserError(
    'ALREADY_PAIRED',
    `That device is already paired as "${name}".`,
    'To give it another address or credential, re-pair it.',
  );
}
