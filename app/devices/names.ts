import { UserError } from '../errors.ts';
import type { DeviceSettings } from '../settings/schema.ts';

export function isSameName(one: string, other: string): boolean {
  return one.normalize().toLowerCase() === other.trim().normalize().toLowerCase();
}

export function checkName(devices: readonly DeviceSettings[], name: string): void {
  if (isTaken(devices, name))
    throw new UserError('NAME_TAKEN', `Another device is already named "${name}".`, 'Choose another name.');
}

export function freeName(devices: readonly DeviceSettings[], base: string): string {
  let name = base;
  for (let count = 2; isTaken(devices, name); count++) name = `${base} ${count}`;
  return name;
}

function isTaken(devices: readonly DeviceSettings[], name: string): boolean {
  return devices.some((device) => isSameName(device.name, name));
}
