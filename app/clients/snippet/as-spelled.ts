import { type Node, parseTree } from 'jsonc-parser';
import { parseDocument, visit } from 'yaml';
import { editorFor, type Syntax } from '../editors/editors.ts';
import { TOLERANT } from '../jsonc/syntax.ts';

/**
 * The value of a config, in which the numbers of JSON and YAML are the text that spells them: a long id keeps its
 * digits, and a version its last zero. `source` names the text in errors.
 */
export function parseAsSpelled(syntax: Syntax, given: string, source: string): unknown {
  // YAML allows a lone CR as a line end, which its parser takes for part of a line.
  const text = syntax === 'yaml' ? given.replace(/\r(?!\n)/g, '\n') : given;
  const checked = editorFor(syntax, source).parse(text);
  if (syntax === 'toml') return checked;
  if (syntax === 'json') {
    const root = parseTree(text, [], TOLERANT);
    return root && toValue(root, text);
  }
  const document = parseDocument(text, { merge: true });
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === 'number') node.value = node.source;
    },
  });
  try {
    return document.toJS();
  } catch {
    // A `<<` that merges no map is an ordinary key.
    return checked;
  }
}

function toValue(node: Node, json: string): unknown {
  const children = node.children ?? [];
  if (node.type === 'object') return Object.fromEntries(children.map((child) => toValue(child, json) as unknown[]));
  if (node.type === 'array' || node.type === 'property') return children.map((child) => toValue(child, json));
  return node.type === 'number' ? json.slice(node.offset, node.offset + node.length) : node.value;
}
