import { asNumber } from '../json.ts';
import { numberLimits, type Shape, shapeOf } from './shape.ts';

const MOST_FIELDS = 500;
const MOST_ITEMS = 10;

interface Walk {
  root: unknown;
  /** The schemas being filled in. Meeting one again is recursion, which waits for a person to ask. */
  ancestors: unknown[];
  budget: { fields: number };
}

/** What a fresh form holds: defaults, and the frame of what is required. All else stays absent. */
export function initialValue(schema: unknown): unknown {
  const shape = shapeOf(schema, schema);
  return start(shape, newWalk(schema)) ?? (shape.keywords.type === 'object' ? {} : undefined);
}

/** The value of something that a person has just added or picked, which cannot be absent. */
export function blankValue(shape: Shape, root: unknown): unknown {
  return blank(shape, newWalk(root));
}

function newWalk(root: unknown): Walk {
  return { root, ancestors: [], budget: { fields: MOST_FIELDS } };
}

function defaultOf(shape: Shape): unknown {
  // Python servers give every optional field a default of null, which only means "absent".
  return shape.keywords.default ?? undefined;
}

function start(shape: Shape, walk: Walk): unknown {
  if (defaultOf(shape) !== undefined) return defaultOf(shape);
  switch (shape.kind) {
    case 'const':
      return shape.value;
    case 'enum':
      return shape.choices.length === 1 ? shape.choices[0]?.value : undefined;
    case 'boolean':
      return false;
    case 'multi':
      return [];
    case 'union':
      return shape.variants[0] && start(shape.variants[0], walk);
    case 'object': {
      const entries = shape.properties.map(({ key, schema, required }) => [
        key,
        descend(schema, walk, required ? start : defaultOf),
      ]);
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    }
    case 'array': {
      const wanted = shape.rest ? Math.min(asNumber(shape.keywords.minItems) ?? 0, MOST_ITEMS) : 0;
      const length = Math.max(shape.prefix.length, wanted);
      const items = Array.from({ length }, (_, index) => descend(shape.prefix[index] ?? shape.rest, walk, blank));
      return items.includes(undefined) ? items.slice(0, items.indexOf(undefined)) : items;
    }
    default:
      return undefined;
  }
}

function blank(shape: Shape, walk: Walk): unknown {
  const value = start(shape, walk);
  if (value !== undefined) return value;
  if (shape.kind === 'string') return '';
  if (shape.kind === 'enum') return shape.choices[0]?.value;
  if (shape.kind === 'union' && shape.variants[0]) return blank(shape.variants[0], walk);
  if (shape.kind === 'number') {
    const { min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY } = numberLimits(shape);
    return Math.min(Math.max(0, min), max);
  }
  if (shape.keywords.type === 'object') return {};
  return shape.keywords.type === 'array' ? [] : null;
}

function descend(schema: unknown, walk: Walk, fill: (shape: Shape, walk: Walk) => unknown): unknown {
  if (walk.ancestors.includes(schema) || walk.budget.fields-- <= 0) return undefined;
  return fill(shapeOf(schema, walk.root), { ...walk, ancestors: [...walk.ancestors, schema] });
}
