import { z } from 'zod';
import { failure } from '../failure.ts';
import type { Machine } from '../shell/machine.ts';
import { type Command, NOT_INSTALLED, type Output } from '../shell/script.ts';

export const SYSTEMD_STATE = ['systemctl', 'is-system-running'];

/** Its programs are often installed where it is not running, as in a container. */
export function hasSystemd({ status, bytes }: Output): boolean {
  return status !== NOT_INSTALLED && bytes.toString().trim() !== 'offline';
}

/** Without this check, journalctl would answer that there are no entries. */
export async function askSystemd(machine: Machine, command: Command): Promise<Output> {
  const [state, output] = await machine.run(SYSTEMD_STATE, command);
  if (hasSystemd(state)) return output;
  throw failure(
    'NO_SYSTEMD',
    `systemd is not running on ${machine.name}, so it has no services or journal to ask.`,
    'Use list_processes to see what runs, and read_log_file for logs.',
  );
}

export const unitName = z
  .string()
  .max(255)
  .regex(/^[\w:.@\\][\w:.@\\-]*$/, 'give the name of one unit, such as nginx or cron.service');

const UNIT_TYPE = /\.(?:service|socket|timer|target|mount|automount|swap|path|slice|scope|device)$/;

/** A dot alone does not show a type: php8.2-fpm is a service. */
export function withType(name: string): string {
  return UNIT_TYPE.test(name) ? name : `${name}.service`;
}
