import { resolve } from 'node:path';
import { type JsonObject, objectOf } from '../protocol/messages.ts';

/** A form's values from `--set`, in the order given. A key that is repeated adds to its list. */
export function setValues(form: JsonObject, given: [key: string, value: unknown][]): JsonObject {
  const values = new Map<string, unknown>();
  for (const [key, value] of given) {
    const field = objectOf(objectOf(form.properties)[key]);
    if (field.type !== 'array') values.set(key, typed(field, value));
    else {
      const items = itemsIn(field, value).map((item) => typed(objectOf(field.items), item, true));
      values.set(key, [values.get(key) ?? [], items].flat());
    }
  }
  return Object.fromEntries(values);
}

/** One item, or a JSON list. A list whose items hold no commas is marked `commas`, and may be written `a,b`. */
function itemsIn(field: JsonObject, value: unknown): unknown[] {
  if (typeof value !== 'string') return [value];
  try {
    if (value.startsWith('[')) return JSON.parse(value);
  } catch {
    // Then the bracket is part of one item.
  }
  return (field.commas ? value.split(',') : [value]).filter((item) => item !== '');
}

/** The hub runs in another folder, so a relative path is completed here. It types all but a list's items itself. */
function typed(field: JsonObject, value: unknown, isItem = false): unknown {
  if (field.path === true && value && !/^(?:~|https?:\/\/)/i.test(String(value))) return resolve(String(value));
  return isItem && ['number', 'integer'].includes(String(field.type)) ? Number(value) : value;
}
