import { isDeepStrictEqual } from 'node:util';
import { isRecord } from '../jsonc/syntax.ts';
import { ConfigTextError } from './text.ts';

/** Reads and edits one syntax. An edit leaves all other text as it is. Faults are thrown as `ConfigTextError`. */
export interface Editor {
  /** The whole file's value. A blank file gives an empty map. */
  parse(text: string): unknown;
  /** Undefined where the way is missing or null. Throws where it holds anything else that is not a map. */
  get(text: string, path: string[]): unknown;
  /** Creates the maps on the way. */
  set(text: string, path: string[], value: unknown): string;
  remove(text: string, path: string[]): string;
}

/** What stands at `path` in a parsed value, if anything. */
export function valueAt(root: unknown, path: string[]): unknown {
  return path.reduce((value, key) => (isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined), root);
}

/** The start of `path` that leads to something other than a map or null, if one does. */
export function blockedAt(root: unknown, path: string[]): string[] | undefined {
  return path.map((_, length) => path.slice(0, length)).find((way) => !isRecord(valueAt(root, way) ?? {}));
}

/** TOML and YAML can say one thing in many ways, so each edit is parsed again and refused if it did anything else. */
export function verified(editor: Editor): Editor {
  const edit = (text: string, path: string[], value: unknown): string => {
    if (editor.get(text, path) === undefined && value === undefined) return text;
    const result = value === undefined ? editor.remove(text, path) : editor.set(text, path, value);
    if (didOnlyThat(editor, text, result, path, value)) return result;
    throw new ConfigTextError(undefined, `"${path.join('.')}" is written in a way that Patchbay cannot edit safely`);
  };
  return { ...editor, set: edit, remove: (text, path) => edit(text, path, undefined) };
}

function didOnlyThat(editor: Editor, before: string, after: string, path: string[], value: unknown): boolean {
  try {
    const parsed = editor.parse(after);
    const same = (a: unknown, b: unknown): boolean => isDeepStrictEqual(structuredClone(a), structuredClone(b));
    return same(valueAt(parsed, path), value) && same(without(parsed, path), without(editor.parse(before), path));
  } catch (error) {
    if (error instanceof ConfigTextError) return false;
    throw error;
  }
}

/** Maps on the way that become empty are dropped too: an edit may create them or take them along. */
function without(value: unknown, [key, ...rest]: string[]): unknown {
  if (key === undefined || !isRecord(value)) return undefined;
  const inner = without(value[key], rest);
  const others = Object.entries(value).filter(([name]) => name !== key);
  const entries = inner === undefined ? others : [...others, [key, inner]];
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
