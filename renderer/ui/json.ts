import { formatError } from './format.ts';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function asString(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function asNumber(value: unknown): number | undefined {
  return typeof value === 'number' ? value : undefined;
}

export function asArray(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function asObject(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

/** Reads a property without finding what every object inherits, such as `constructor`. */
export function own(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined;
}

export function sameJson(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  if (Array.isArray(a) !== Array.isArray(b) || Object.keys(a).length !== Object.keys(b).length) return false;
  return Object.entries(a).every(([key, value]) => sameJson(value, own(b, key)));
}

export function prettyJson(value: unknown): string {
  return JSON.stringify(value, null, 2) ?? '';
}

/** Blank text stands for no value. */
export function parseJson(
  text: string,
): { value: unknown; problem?: undefined } | { value?: undefined; problem: string } {
  try {
    return { value: text.trim() ? JSON.parse(text) : undefined };
  } catch (error) {
    return {
      problem: `Not valid JSON: ${formatError(error).replace(/( in JSON)? at position \d+|(\.\.\.)? is not valid JSON$/g, '')}`,
    };
  }
}
