import { shorten } from '../format.ts';
import { asString, isObject, own, sameJson } from '../json.ts';
import { flatten } from './flatten.ts';
import { type Shape, type ShapeOf, valueLabel } from './shape.ts';

const KIND_LABELS = {
  string: 'Text',
  number: 'Number',
  boolean: 'True or false',
  enum: 'Choice',
  multi: 'Choices',
  array: 'List',
  object: 'Object',
  union: 'One of',
  json: 'JSON',
};

/** Whether the shape's control can show the value without losing any of it. */
export function fits(shape: Shape, value: unknown): boolean {
  if (value === undefined || (value === null && shape.nullable)) return true;
  switch (shape.kind) {
    case 'json':
      return true;
    case 'const':
      return sameJson(shape.value, value);
    case 'enum':
      return shape.choices.some((choice) => sameJson(choice.value, value));
    case 'multi':
      return (
        Array.isArray(value) && value.every((item) => shape.choices.some((choice) => sameJson(choice.value, item)))
      );
    case 'object':
      return isObject(value);
    case 'array':
      return Array.isArray(value);
    case 'union':
      return shape.variants.some((variant) => fits(variant, value));
    default:
      return typeof value === shape.kind;
  }
}

/** The variant that suits the value best. Among equals, the one that the person picked. */
export function pickVariant({ variants }: ShapeOf<'union'>, value: unknown, root: unknown, picked = 0): number {
  const scores = variants.map((variant) => suitability(variant, value, root));
  const best = Math.max(...scores);
  return scores[picked] === best ? picked : scores.indexOf(best);
}

function suitability(shape: Shape, value: unknown, root: unknown): number {
  if (!fits(shape, value)) return Number.NEGATIVE_INFINITY;
  if (shape.kind !== 'object' || !isObject(value)) return 0;
  const wrongTags = tagsOf(shape, root).filter(([key, tag]) => Object.hasOwn(value, key) && !sameJson(value[key], tag));
  const declared = new Set(shape.properties.map((property) => property.key));
  const strangers = shape.extra ? [] : Object.keys(value).filter((key) => !declared.has(key));
  return -(wrongTags.length * 1000 + strangers.length);
}

/** The properties with a fixed value, which tell the variants of a tagged union apart. */
function tagsOf(shape: ShapeOf<'object'>, root: unknown): [string, unknown][] {
  return shape.properties.flatMap(({ key, schema }): [string, unknown][] => {
    const keywords = flatten(schema, root);
    const tag = own(keywords.enum, 'length') === 1 ? own(keywords.enum, '0') : keywords.const;
    return tag === undefined ? [] : [[key, tag]];
  });
}

export function variantLabels({ variants }: ShapeOf<'union'>, root: unknown): string[] {
  const labels = variants.map((variant) =>
    shorten(asString(variant.keywords.title) || variantLabel(variant, root), 60),
  );
  return labels.map((label, index) =>
    labels.indexOf(label) === labels.lastIndexOf(label) ? label : `${label} (${index + 1})`,
  );
}

function variantLabel(shape: Shape, root: unknown): string {
  if (shape.kind === 'const') return valueLabel(shape.value);
  if (shape.kind !== 'object') return KIND_LABELS[shape.kind];
  const [tag] = tagsOf(shape, root);
  if (tag) return valueLabel(tag[1]);
  const required = shape.properties.filter((property) => property.required).map((property) => property.key);
  return required.length > 0 ? `With ${required.join(', ')}` : KIND_LABELS.object;
}
