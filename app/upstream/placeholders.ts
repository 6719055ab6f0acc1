import type { ServerSource } from '../settings/schema.ts';

const PLACEHOLDER = /\$\{secret:([^}]+)\}/g;
const MISSING = /\$\{missing:([^}]+)\}/g;

/** The secret that holds a client secret for signing in. It goes to the sign-in service, never to the server. */
export const CLIENT_SECRET_KEY = 'oauthClientSecret';

/** The keys that a server's command or URL names as `${secret:KEY}`. */
export function placeholdersIn(source: ServerSource): string[] {
  if (source.type === 'bundled') return [];
  const texts =
    source.type === 'url'
      ? [source.url, ...Object.values(source.headers)]
      : [...source.args, ...Object.values(source.env)];
  return texts.flatMap((text) => [...text.matchAll(PLACEHOLDER)].map((match) => match[1] as string));
}

export function hasPlaceholder(text: string): boolean {
  return text.search(PLACEHOLDER) !== -1;
}

export function placeholder(key: string): string {
  return `\${secret:${key}}`;
}

/** Stands where an import had no value to fill in. A server does not start while it has one. */
export function missingValue(name: string): string {
  return `\${missing:${name}}`;
}

/** The names of the values that a server, or a text, still lacks. */
export function missingIn(value: ServerSource | string): string[] {
  return [...new Set(Array.from(JSON.stringify(value).matchAll(MISSING), (match) => match[1] as string))];
}

export function fill(
  text: string,
  secrets: Record<string, string>,
  encode: (value: string) => string = String,
): string {
  return text.replace(PLACEHOLDER, (whole, key: string) => {
    const value = secrets[key];
    if (value === undefined) return whole;
    return text === whole ? value : encode(value);
  });
}

/** A server's variables or headers: its own with placeholders filled, and each secret that no placeholder names. */
export function withSecrets(
  source: ServerSource,
  own: Record<string, string>,
  secrets: Record<string, string>,
): Record<string, string> {
  const placed = [CLIENT_SECRET_KEY, ...placeholdersIn(source)];
  return Object.fromEntries([
    ...Object.entries(own).map(([name, value]) => [name, fill(value, secrets)]),
    ...Object.entries(secrets).filter(([key]) => !placed.includes(key)),
  ]);
}
