import { mkdirSync, readFileSync } from 'node:fs';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import type { z } from 'zod';
import { messageOf, systemCode, UserError } from '../errors.ts';
import { decodeText } from './decode-text.ts';
import { replaceFile } from './replace-file.ts';
import { writeFailure } from './write-failure.ts';

const KEPT = 'The file was left as it is.';

/**
 * Reads one of Patchbay's own versioned files, or gives undefined if it does not exist.
 * A damaged file is an error, never an empty one.
 */
export function readVersioned<Schema extends z.ZodType>(
  path: string,
  version: number,
  schema: Schema,
): z.output<Schema> | undefined {
  const text = readText(path);
  if (text === undefined) return undefined;
  const damaged = (problem: string): UserError =>
    new UserError('FILE_DAMAGED', `${path}${problem}.`, `${KEPT} Correct it, or move it away to start afresh.`);
  const value = parseJsonc(text, damaged);
  const found = (value as { version?: unknown } | null | undefined)?.version;
  if (typeof found === 'number' && found > version) {
    throw new UserError(
      'FILE_TOO_NEW',
      `${path} was written by a newer Patchbay (format ${found}; this one reads ${version}).`,
      `${KEPT} Update Patchbay.`,
    );
  }
  const checked = schema.safeParse(value);
  if (!checked.success) throw damaged(` is damaged: ${describeIssues(checked.error)}`);
  return checked.data;
}

/** JSON that may have comments and trailing commas. `damaged` gets the words that follow a file's name. */
export function parseJsonc(text: string, damaged: (problem: string) => Error): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The lenient parser is many times slower, and only a file that was edited by hand needs it.
  }
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) {
    const line = text.slice(0, errors[0].offset).split('\n').length;
    const problem = printParseErrorCode(errors[0].error)
      .replace(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase();
    throw damaged(`, line ${line}, is not valid JSON: ${problem}`);
  }
  return value;
}

/** Reads a file that can be rebuilt, so that damage only means starting again. */
export function readDisposable<Schema extends z.ZodType>(path: string, schema: Schema): z.output<Schema> | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return undefined;
  }
}

export function describeIssues(error: z.ZodError): string {
  return error.issues
    .slice(0, 3)
    .map(({ path, message }) => `${path.length > 0 ? `${path.join('.')}: ` : ''}${message.replace(/\.$/, '')}`)
    .join('; ');
}

export function readText(path: string): string | undefined {
  try {
    return decodeText(readFileSync(path), path);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined;
    if (error instanceof UserError) throw error;
    throw new UserError('FILE_UNREADABLE', `${path} cannot be read: ${messageOf(error)}.`, 'Check its permissions.');
  }
}

export function writeJson(path: string, value: unknown): void {
  writeText(path, `${JSON.stringify(value, null, 2)}\n`);
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** Writes atomically, for the owner only. */
export function writeText(path: string, text: string, mode = 0o600): void {
  try {
    replaceFile(path, text, mode);
  } catch (error) {
    throw writeFailure(path, error);
  }
}
