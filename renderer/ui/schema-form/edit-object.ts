import type { JsonObject } from '../json.ts';

/** A copy with one key set, or removed for undefined. A key such as `__proto__` is a key like any other. */
export function withKey(object: JsonObject, key: string, value: unknown): JsonObject {
  if (value !== undefined) return { ...object, [key]: value };
  return Object.fromEntries(Object.entries(object).filter(([other]) => other !== key));
}

export function renameKey(object: JsonObject, from: string, to: string): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key === from ? to : key, value]));
}

export function unusedKey(taken: readonly string[]): string {
  let key = 'key';
  for (let number = 2; taken.includes(key); number++) key = `key${number}`;
  return key;
}
