import { isRecord } from '../jsonc/syntax.ts';

export type Fields = Record<string, unknown>;

/** Its message continues "… was skipped: ". It never quotes a value, which may be a token. */
export class BadEntry extends Error {}

export function isYes(value: unknown): boolean {
  return isScalar(value) && /^(?:true|yes|on|1)$/i.test(String(value));
}

export function isNo(value: unknown): boolean {
  return isScalar(value) && /^(?:false|no|off|0)$/i.test(String(value));
}

export function readList(value: unknown, key: string): string[] {
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value)) throw new BadEntry(`its "${key}" must be a list in [ ]`);
  return value.map((item) => readText(item, `each item of "${key}"`));
}

/** A null value unsets a variable in some clients, so it is left out. */
export function readPairs(value: unknown, key: string): Record<string, string> {
  if (value === undefined || value === null || (Array.isArray(value) && value.length === 0)) return {};
  if (!isRecord(value)) throw new BadEntry(`its "${key}" must be an object of names and values`);
  const pairs = Object.entries(value).filter(([, item]) => item !== null);
  return Object.fromEntries(pairs.map(([name, item]) => [name, readText(item, `${name} in "${key}"`)]));
}

export function readText(value: unknown, label: string): string {
  if (isScalar(value)) return String(value);
  throw new BadEntry(`${label} must be text or a number`);
}

function isScalar(value: unknown): boolean {
  return ['string', 'boolean', 'number', 'bigint'].includes(typeof value);
}
