/**
 * What one command or tool takes or gives: for each flag, argument or field, its terms as a few words.
 * A word is a type, `required`, `=VALUE` for one of its choices, `>=N` or `<=N`, `default:VALUE`, or `only:RULE`.
 */
export type Terms = Record<string, string>;

const LEAST = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const MOST = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];

export const word = (value: unknown) => JSON.stringify(value).replaceAll(' ', '\\s').replace(/^"|"$/g, '');

export function termsOfSchema(schema): Terms {
  const found = new Map<string, Set<string>>();
  function visit(node, path: string, isRequired: boolean) {
    const words = found.get(path) ?? new Set();
    found.set(path, words);
    const bounds = (keys, sign) =>
      keys.filter((key) => Math.abs(node[key]) < 2 ** 53 - 1).map((key) => sign + node[key]);
    for (const each of [
      ...[node.type ?? []].flat(),
      ...(isRequired ? ['required'] : []),
      ...(node.enum ?? ('const' in node ? [node.const] : [])).map((value) => `=${word(value)}`),
      ...bounds(LEAST, '>='),
      ...bounds(MOST, '<='),
      ...('default' in node ? [`default:${word(node.default)}`] : []),
      ...[node.format ?? node.pattern ?? []].flat().map((rule) => `only:${word(rule)}`),
    ])
      words.add(each);
    for (const [name, child] of Object.entries(node.properties ?? {}))
      visit(child, `${path}.${name}`, node.required?.includes(name));
    for (const child of [node.items, node.additionalProperties, ...(node.prefixItems ?? [])])
      if (typeof child === 'object') visit(child, `${path}.*`, false);
    for (const branch of node.anyOf ?? node.oneOf ?? []) visit(branch, path, false);
  }
  visit(schema ?? {}, '', false);
  found.delete('');
  return Object.fromEntries([...found].map(([path, words]) => [path.slice(1), [...words].join(' ')]));
}

/** A program relies on what it may send, and on what comes back. Nothing else of an output is kept. */
export function termsOfOutput(schema): Terms {
  const kept = (words: string) => words.split(' ').filter((each) => /^[a-z]+$/.test(each));
  return Object.fromEntries(
    Object.entries(termsOfSchema(schema)).map(([path, words]) => [path, kept(words).join(' ')]),
  );
}

/** How `now` would break a program that was written against `before`. */
export function breaksIn(before: Terms, now: Terms, isOutput: boolean): string[] {
  const changed = Object.entries(before).flatMap(([path, words]) => {
    if (!(path in now)) return `${path} is gone`;
    const [old, fresh] = [read(words), read(now[path])];
    return (isOutput ? givesOther(old, fresh) : takesLess(old, fresh))
      ? `${path} was "${words}", and is "${now[path]}"`
      : [];
  });
  const demanded = Object.keys(isOutput ? {} : now).filter((path) => {
    const parent = path.split('.').slice(0, -1).join('.');
    return !(path in before) && read(now[path]).isRequired && (parent === '' || parent in before);
  });
  return [...changed, ...demanded.map((path) => `${path} is new, and required`)];
}

function read(text: string) {
  const words = text.split(' ');
  const after = (prefix: string) =>
    words.filter((each) => each.startsWith(prefix)).map((each) => each.slice(prefix.length));
  return {
    types: words.filter((each) => /^[a-z]+$/.test(each) && each !== 'required'),
    isRequired: words.includes('required'),
    choices: after('='),
    least: Math.max(...after('>=').map(Number)),
    most: Math.min(...after('<=').map(Number)),
    fallback: after('default:')[0],
    rules: after('only:'),
  };
}

/** An empty list stands for anything. */
function covers(wide: string[], narrow: string[]): boolean {
  const has = (each: string) => wide.includes(each) || (each === 'integer' && wide.includes('number'));
  return wide.length === 0 || (narrow.length > 0 && narrow.every(has));
}

function takesLess(old, fresh): boolean {
  return (
    !covers(fresh.types, old.types) ||
    !covers(fresh.choices, old.choices) ||
    (fresh.isRequired && !old.isRequired) ||
    fresh.least > old.least ||
    fresh.most < old.most ||
    (old.fallback !== undefined && fresh.fallback !== old.fallback) ||
    fresh.rules.some((rule) => !old.rules.includes(rule))
  );
}

function givesOther(old, fresh): boolean {
  return !covers(old.types, fresh.types) || (old.isRequired && !fresh.isRequired);
}
