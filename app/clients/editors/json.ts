import { getNodeValue, parseTree } from 'jsonc-parser';
import { removeValue, setValue } from '../jsonc/edit.ts';
import { readValue } from '../jsonc/outline.ts';
import { checkSyntax, isStrictJson, TOLERANT } from '../jsonc/syntax.ts';
import type { Editor } from './editor.ts';

/** JSON with comments and trailing commas. Of duplicate keys the last one counts. */
export const jsonEditor: Editor = {
  parse(text) {
    checkSyntax(text);
    // Far quicker on the many megabytes of state that some clients keep in their config.
    if (isStrictJson(text)) return JSON.parse(text) ?? {};
    const tree = parseTree(text, [], TOLERANT);
    return (tree && structuredClone(getNodeValue(tree))) ?? {};
  },
  get: (text, path) => structuredClone(readValue(checked(text), path)),
  set: (text, path, value) => checked(setValue(checked(text), path, value)),
  remove: (text, path) => checked(removeValue(checked(text), path)),
};

function checked(text: string): string {
  checkSyntax(text);
  return text;
}
