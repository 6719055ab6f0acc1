import { asArray, asObject, isObject, type JsonObject, own, sameJson } from '../json.ts';
import { pointerKeys } from './pointer.ts';

const MOST_PARTS = 200;
const LOWER_LIMITS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_LIMITS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];

/** One level of a schema with its `$ref` and `allOf` folded in. Where words differ, the outer schema's win. */
export function flatten(schema: unknown, root: unknown): JsonObject {
  // A set visits what is added during the loop, and each part once, so a cycle ends by itself.
  const parts = new Set([schema]);
  let flat: JsonObject = {};
  for (const part of parts) {
    if (!isObject(part)) continue;
    const { $ref, $dynamicRef, allOf, ...keywords } = part;
    flat = merge(flat, keywords);
    if (parts.size > MOST_PARTS) continue;
    const reference = $ref ?? $dynamicRef;
    if (typeof reference === 'string') parts.add(resolve(reference, root));
    for (const member of asArray(allOf).slice(0, MOST_PARTS)) parts.add(member);
  }
  return flat;
}

function merge(outer: JsonObject, inner: JsonObject): JsonObject {
  const merged = { ...inner, ...outer };
  for (const [keyword, theirs] of Object.entries(inner)) {
    const ours = own(outer, keyword);
    if (ours === undefined) continue;
    if (keyword === 'required') merged.required = [...new Set([...asArray(theirs), ...asArray(ours)])];
    else if (keyword === 'properties') merged.properties = mergeProperties(asObject(ours), asObject(theirs));
    else if (keyword === 'items' && isObject(ours) && isObject(theirs)) merged.items = { allOf: [ours, theirs] };
    else if (keyword === 'type') merged.type = commonTypes([ours].flat(), [theirs].flat());
    else if (keyword === 'enum') merged.enum = asArray(ours).filter((a) => asArray(theirs).some((b) => sameJson(a, b)));
    else if (typeof ours !== 'number' || typeof theirs !== 'number') continue;
    else if (LOWER_LIMITS.includes(keyword)) merged[keyword] = Math.max(ours, theirs);
    else if (UPPER_LIMITS.includes(keyword)) merged[keyword] = Math.min(ours, theirs);
  }
  return merged;
}

function mergeProperties(outer: JsonObject, inner: JsonObject): JsonObject {
  const shared = Object.keys(inner).filter((key) => Object.hasOwn(outer, key));
  return { ...outer, ...inner, ...Object.fromEntries(shared.map((key) => [key, { allOf: [outer[key], inner[key]] }])) };
}

function commonTypes(a: unknown[], b: unknown[]): unknown[] {
  const allows = (types: unknown[], type: unknown): boolean =>
    types.includes(type) || (type === 'integer' && types.includes('number'));
  return [...new Set([...a, ...b])].filter((type) => allows(a, type) && allows(b, type));
}

/** Finds a reference inside the schema itself. Nothing is ever fetched. */
function resolve(reference: string, root: unknown): unknown {
  const [address, fragment = ''] = reference.split('#');
  const document = address
    ? find(root, ({ $id }) => typeof $id === 'string' && `/${$id.split('#')[0]}`.endsWith(`/${address}`))
    : root;
  if (fragment && !fragment.startsWith('/')) {
    return find(
      document,
      (node) => node.$anchor === fragment || node.$dynamicAnchor === fragment || node.$id === `#${fragment}`,
    );
  }
  return pointerKeys(decode(fragment)).reduce(own, document);
}

function decode(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

function find(root: unknown, matches: (node: JsonObject) => boolean): unknown {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (isObject(node) && matches(node)) return node;
    for (const child of Object.values(node ?? {})) if (typeof child === 'object') nodes.add(child);
  }
  return undefined;
}
