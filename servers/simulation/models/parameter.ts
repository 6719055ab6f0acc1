import type { Parameter } from '../model.ts';

type Range = [minimum: number, maximum: number];

export function int(initial: number, [minimum, maximum]: Range, description: string): Parameter {
  return { type: 'int', default: initial, minimum, maximum, description };
}

export function float(initial: number, range: Range, description: string): Parameter {
  return { ...int(initial, range, description), type: 'float' };
}

/** A sentence for each of `keys` whose value is above that of the next. */
export function outOfOrder<Key extends string>(values: Record<Key, number>, keys: Key[]): string[] {
  return keys.flatMap((key, index) => {
    const next = keys[index + 1];
    return next && values[key] > values[next]
      ? `${key} (${values[key]}) must not be above ${next} (${values[next]})`
      : [];
  });
}
