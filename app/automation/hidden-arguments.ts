import { isObject, type JsonObject } from '../protocol/messages.ts';
import { looksSecret } from '../secrets/looks-secret.ts';
import type { Mask } from '../secrets/mask.ts';

export const HIDDEN = '[secret]';

/** Arguments as they may be shown: without stored secrets, or what looks like one. */
export function shownArguments(given: JsonObject, mask: Mask): JsonObject {
  const hide = (name: string, value: unknown): unknown => {
    if (Array.isArray(value)) return value.map((item) => hide(name, item));
    if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, hide(key, item)]));
    // Among a tool's arguments, `key` usually names a record.
    return value !== null && looksSecret(/^keys?$/i.test(name) ? '' : name, String(value)) ? HIDDEN : value;
  };
  return mask.value(hide('', given) as JsonObject);
}

/** Edited arguments, with each value that was hidden and left alone put back. */
export function withHiddenKept(edited: JsonObject, stored: JsonObject, mask: Mask): JsonObject {
  const child = (parent: unknown, key: string | number): unknown => Object(parent)[key];
  const keep = (value: unknown, shown: unknown, real: unknown): unknown => {
    const inner = (item: unknown, key: string | number): unknown => keep(item, child(shown, key), child(real, key));
    if (Array.isArray(value)) return value.map(inner);
    if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item, key)]));
    return value === shown ? real : value;
  };
  return keep(edited, shownArguments(stored, mask), stored) as JsonObject;
}
