import { UserError } from '../../errors.ts';
import { isObject } from '../../protocol/messages.ts';

/** A place in the inputs or in a step's result. It is looked up, and never run. */
export interface Reference {
  source: 'inputs' | 'steps';
  /** The input's name, or the step's id. */
  name: string;
  path: string[];
  /** As it was written. */
  text: string;
}

const HOW_TO_WRITE = `Write \${inputs.NAME} or \${steps.ID.FIELD}. For the plain characters \${, write $\${.`;

/** Plain text and references, in order. Before a `{`, each `$$` is one plain `$`. */
export function partsOf(text: string): (string | Reference)[] {
  const parts: (string | Reference)[] = [];
  const opening = /(?<!\$)(\$+)\{/g;
  let plain = '';
  let from = 0;
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const dollars = found[0].length - 1;
    plain += text.slice(from, found.index) + '$'.repeat(Math.floor(dollars / 2));
    from = opening.lastIndex - 1;
    if (dollars % 2 === 0) continue;
    const reference = referenceAt(text, from - 1);
    parts.push(plain, reference);
    plain = '';
    from += reference.text.length - 1;
    opening.lastIndex = from;
  }
  return [...parts, plain + text.slice(from)].filter((part) => part !== '');
}

function referenceAt(text: string, start: number): Reference {
  const head = /\$\{ *(inputs|steps)/y;
  const key = /\.([\p{L}\p{N}_$@-]+)|\[(\d+)\]|\[("(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")\]| *\}/uy;
  head.lastIndex = start;
  const source = head.exec(text)?.[1] as Reference['source'] | undefined;
  key.lastIndex = head.lastIndex;
  const keys: string[] = [];
  for (let found = key.exec(text); source && found; found = key.exec(text)) {
    const [, word, index, quoted] = found;
    const next = word ?? index ?? (quoted && (JSON.parse(quoted) as string));
    const [name, ...path] = keys;
    if (next !== undefined) keys.push(next);
    else if (name === undefined) break;
    else return { source, name, path, text: text.slice(start, key.lastIndex) };
  }
  const [written] = /^[^}]{0,60}\}?/.exec(text.slice(start)) ?? [];
  throw new UserError('BAD_REFERENCE', `${written} is not a reference.`, HOW_TO_WRITE);
}

export function referencesIn(value: unknown): Reference[] {
  if (typeof value === 'string') return partsOf(value).filter((part) => typeof part !== 'string');
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(referencesIn) : [];
}

/** The reference that is all of a value, which then keeps the type of what it names. */
export function soleReference(value: unknown): Reference | undefined {
  const [first, second] = typeof value === 'string' ? partsOf(value) : [];
  return typeof first === 'object' && second === undefined ? first : undefined;
}

/** Puts values in the place of references. What is put in is never read again, and what is undefined is left out. */
export function filled(value: unknown, lookUp: (reference: Reference) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => filled(item, lookUp)).filter((item) => item !== undefined);
  if (isObject(value)) {
    const entries = Object.entries(value).map(([key, item]) => [key, filled(item, lookUp)]);
    return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
  }
  if (typeof value !== 'string') return value;
  const sole = soleReference(value);
  if (sole) return lookUp(sole);
  return partsOf(value)
    .map((part) => (typeof part === 'string' ? part : asText(lookUp(part))))
    .join('');
}

export function asText(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

/** A value written so that none of its text is taken for a reference. */
export function escaped<Value>(value: Value): Value {
  if (typeof value === 'string') return value.replace(/(?<!\$)\$+(?=\{)/g, '$&$&') as Value;
  if (Array.isArray(value)) return value.map(escaped) as Value;
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, escaped(item)])) as Value;
}

/** Only a value's own fields and items count, so `constructor` and `length` are names like any other. */
export function childOf(value: unknown, key: string): unknown {
  if (Array.isArray(value)) return /^(0|[1-9]\d*)$/.test(key) ? value[Number(key)] : undefined;
  return isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}
