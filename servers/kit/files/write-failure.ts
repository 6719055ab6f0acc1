import { messageOf, systemCode, UserError } from '../errors.ts';

const SQLITE = { readOnly: 8, full: 13 };
const FULL: unknown[] = ['ENOSPC', 'EDQUOT', SQLITE.full];
const READ_ONLY: unknown[] = ['EROFS', 'EACCES', 'EPERM', SQLITE.readOnly];

/** SQLite's main result code, or undefined for any other error. */
export function sqliteCode(error: unknown): number | undefined {
  const code = (error as { errcode?: unknown } | null)?.errcode;
  return typeof code === 'number' ? code & 0xff : undefined;
}

/** Why a file or a database could not be written, in a person's words. */
export function writeFailure(path: string, cause: unknown): UserError {
  const code = sqliteCode(cause) ?? systemCode(cause);
  const [why, remedy] = FULL.includes(code)
    ? ['the disk is full', 'Free some disk space']
    : READ_ONLY.includes(code)
      ? ['its folder is read-only', 'Make the folder writable']
      : [messageOf(cause), 'Check that the disk has space and the folder is writable'];
  return new UserError('FILE_UNWRITABLE', `${path} cannot be saved: ${why}.`, `${remedy}, then try again.`, { cause });
}
