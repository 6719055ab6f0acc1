import { findKnown, findSecrets, joined, replaceSpans, type SecretSpan } from '../secrets/find-secrets.ts';
import { looksSecret } from '../secrets/looks-secret.ts';
import type { ServerSource } from '../settings/schema.ts';
import { hasPlaceholder, missingIn, placeholder, placeholdersIn } from './placeholders.ts';

/** A server that is a command or a URL. */
export type OwnSource = Exclude<ServerSource, { type: 'bundled' }>;

type Values = Record<string, string>;

/** A shorter known value would match ordinary words and numbers. */
const SHORTEST_KNOWN = 4;

/**
 * Takes what looks secret out of a server's variables, headers, arguments and URL. The server gets the same values
 * back as it starts. `known` are values, by name, that are secret wherever they stand.
 */
export function moveSecrets(
  source: OwnSource,
  given: Values,
  known: Values = {},
): { source: OwnSource; secrets: Values } {
  const own = source.type === 'url' ? source.headers : source.env;
  const placed = placeholdersIn(source);
  const secrets = new Map(Object.entries(given));
  const sought = Object.fromEntries(Object.entries(known).filter(([, value]) => value.length >= SHORTEST_KNOWN));
  const find = (text: string, previous?: string): SecretSpan[] =>
    joined([...findKnown(text, sought), ...findSecrets(text, previous)]);
  const keep = (value: string, name: string): string => {
    const key = freeKey(name, [...secrets.keys(), ...Object.keys(own), ...placed]);
    secrets.set(key, value);
    return placeholder(key);
  };

  const plain = Object.entries(own).flatMap(([name, value]): [string, string][] => {
    const spans = find(value);
    if (hasPlaceholder(value) || missingIn(value).length > 0) return [[name, replaceSpans(value, spans, keep)]];
    if (spans.length === 0 && !looksSecret(name, value)) return [[name, value]];
    if (placed.includes(name)) return [[name, keep(value, name)]];
    secrets.set(name, value);
    return [];
  });
  const values = Object.fromEntries(plain);
  const moved: OwnSource =
    source.type === 'url'
      ? { ...source, headers: values, url: withoutSecrets(source.url, find(source.url), keep) }
      : {
          ...source,
          env: values,
          args: source.args.map((arg, index) => replaceSpans(arg, find(arg, source.args[index - 1]), keep)),
        };
  return { source: moved, secrets: Object.fromEntries(secrets) };
}

/** A value is encoded as it goes back into a URL. Where that would change its meaning, all of the URL is the secret. */
function withoutSecrets(url: string, spans: SecretSpan[], keep: (value: string, name: string) => string): string {
  const isReversible = spans.every(({ start, end }) => {
    const isInQuery = url.slice(0, start).includes('?');
    const value = url.slice(start, end);
    return decoded(value) !== undefined && !(isInQuery ? /[+&]/ : /[/?]/).test(value);
  });
  if (!isReversible && !hasPlaceholder(url) && missingIn(url).length === 0) return keep(url, 'url');
  return replaceSpans(url, spans, (value, name) => keep(decoded(value) ?? value, name));
}

export function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

function freeKey(name: string, taken: string[]): string {
  const base = name
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .replace(/\W+/g, '_')
    .replace(/^_+/, '')
    .toUpperCase();
  let key = base;
  for (let count = 2; taken.some((each) => each.toUpperCase() === key); count++) key = `${base}_${count}`;
  return key;
}
