import { dereference, type OutputUnit, type Schema, validate } from '@cfworker/json-schema';
import { asString, isObject, own } from '../json.ts';
import { pointerKeys } from './pointer.ts';
import { isSafePattern } from './safe-pattern.ts';

const MOST_STEPS = 20_000;
const LONGEST_UNIQUE_LIST = 1000;
const NAMED_SCHEMAS = [
  'properties',
  'patternProperties',
  'dependencies',
  'dependentSchemas',
  'dependentRequired',
  '$defs',
  'definitions',
];
const REVERSING_KEYWORDS = ['not', 'if', 'maxContains', 'unevaluatedProperties', 'unevaluatedItems'];

export interface Finding extends OutputUnit {
  /** What the schema says under the keyword that failed. */
  rule: unknown;
}

/** Runs the validator within bounds, leaving out rules that it cannot safely apply. Throws where it has to give up. */
export function check(schema: unknown, value: unknown): Finding[] {
  const sizes = { text: 0, list: 0 };
  const instance = JSON.parse(JSON.stringify(value), (key, item) => {
    sizes.text = Math.max(sizes.text, key.length, asString(item)?.length ?? 0);
    if (Array.isArray(item)) sizes.list = Math.max(sizes.list, item.length);
    return item;
  });
  // A copy, since both the validator and the lines below write into it.
  const root: Schema = JSON.parse(JSON.stringify(schema));
  const lookup = dereference(root);
  const nodes = objectsIn(root);
  nodes.forEach(modernise);
  const dropped = nodes.filter((node) => dropUnsafeRules(node, lookup, sizes));
  if (dropped.length > 0) nodes.forEach(dropReversingRules);
  limitSteps(nodes);

  const draft = /draft-0[467]/.test(String(own(root, '$schema'))) ? '7' : '2020-12';
  const follow = (node: unknown, key: string): unknown => {
    const target = key === '$ref' && asString(own(node, '__absolute_ref__'));
    return target ? lookup[target] : own(node, key);
  };
  return validate(instance, root, draft, lookup, false).errors.map((unit) => ({
    ...unit,
    rule: pointerKeys(decodeURIComponent(unit.keywordLocation)).reduce(follow, root),
  }));
}

/** Every object that the validator could take for a schema. In a malformed one, that is more than it lists. */
function objectsIn(root: Schema): Schema[] {
  const found = new Set<Schema>();
  const visit = (node: unknown): void => {
    if (Array.isArray(node)) node.forEach(visit);
    if (!isObject(node)) return;
    found.add(node);
    for (const [keyword, child] of Object.entries(node)) {
      if (keyword !== 'const' && keyword !== 'enum')
        visit(NAMED_SCHEMAS.includes(keyword) ? Object.values(child ?? {}) : child);
    }
  };
  visit(root);
  return [...found];
}

function dropUnsafeRules(
  node: Schema,
  lookup: Record<string, unknown>,
  sizes: { text: number; list: number },
): boolean {
  const before = Object.keys(node).length;
  if (node.$ref && lookup[node.__absolute_ref__ ?? ''] === undefined) delete node.$ref;
  if (!isSafePattern(node.pattern, sizes.text)) delete node.pattern;
  if (sizes.list > LONGEST_UNIQUE_LIST) delete node.uniqueItems;
  // The library's own expression for this format can backtrack without end.
  if (node.format === 'url') node.format = 'uri';
  if (
    isObject(node.patternProperties) &&
    !Object.keys(node.patternProperties).every((pattern) => isSafePattern(pattern, sizes.text))
  ) {
    delete node.patternProperties;
    delete node.additionalProperties;
  }
  return Object.keys(node).length < before;
}

/** Servers generated from OpenAPI pass on its older spellings. */
function modernise(node: Schema): void {
  if (node.nullable === true && node.type) node.type = [node.type, 'null' as const].flat();
  if (typeof node.exclusiveMinimum === 'boolean')
    node.exclusiveMinimum = node.exclusiveMinimum ? node.minimum : undefined;
  if (typeof node.exclusiveMaximum === 'boolean')
    node.exclusiveMaximum = node.exclusiveMaximum ? node.maximum : undefined;
  if (typeof node.required === 'boolean') delete node.required;
}

/** Under these keywords a dropped rule would turn a good value away. */
function dropReversingRules(node: Schema): void {
  for (const keyword of REVERSING_KEYWORDS) delete node[keyword];
  if (!node.oneOf) return;
  node.anyOf ??= node.oneOf;
  delete node.oneOf;
}

/** The validator has no limit of its own, but reads `$recursiveAnchor` on each visit to a schema. */
function limitSteps(nodes: Schema[]): void {
  let steps = 0;
  for (const node of nodes) {
    const anchor = node.$recursiveAnchor;
    Object.defineProperty(node, '$recursiveAnchor', {
      get: () => {
        if (++steps > MOST_STEPS) throw new RangeError('The schema takes too many steps to check.');
        return anchor;
      },
    });
  }
}
