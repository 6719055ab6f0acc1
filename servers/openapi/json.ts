export type Json = Record<string, unknown>;

export function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

// Real documents break their own specification, so a part of the wrong type reads as an empty one.
export function objectOf(value: unknown): Json {
  return isObject(value) ? value : {};
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function stringOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

/** One of the specification's words, such as a type, however it was typed. */
export function keyword(value: unknown): string {
  return stringOf(value).normalize('NFKC').trim().toLowerCase();
}

/** The keys of a JSON pointer such as `#/paths/~1pets`. */
export function pointerKeys(fragment: string): string[] {
  const decoded = (key: string): string =>
    key.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
  return fragment
    .split('/')
    .slice(1)
    .map((key) => decoded(key).replaceAll('~1', '/').replaceAll('~0', '~'));
}

export function valueAt(root: unknown, keys: string[]): unknown {
  const step = (parent: unknown, key: string): unknown =>
    typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key) ? (parent as Json)[key] : undefined;
  return keys.reduce(step, root);
}
