import { looksSecret } from './looks-secret.ts';

const MASK = '[secret]';
/** Masking anything shorter would blank ordinary words and numbers. */
const SHORTEST = 4;

/** Hides every known secret value in text that is about to be stored or shown. */
export class Mask {
  readonly #spellings = new Set<string>();
  #longestFirst: string[] = [];

  /** A value stays masked after its secret is removed, since a server may still repeat it. */
  add(secret: string): void {
    if (this.#spellings.has(secret)) return;
    const parts = [secret, ...secretsWithin(secret)].flatMap((whole) => [
      whole,
      whole.replace(/^(Bearer|Basic|Token) +/i, ''),
      ...whole.split(/\r?\n/),
    ]);
    for (const part of parts.filter((text) => text.trim().length >= SHORTEST)) {
      const inJson = jsonEscaped(part);
      // Results often hold JSON inside a JSON string, hence the second escaping.
      for (const spelling of [part, inJson, jsonEscaped(inJson), encodeURIComponent(part.toWellFormed())]) {
        this.#spellings.add(spelling);
      }
    }
    this.#longestFirst = [...this.#spellings].sort((a, b) => b.length - a.length);
  }

  text(text: string): string {
    return this.#longestFirst.reduce((masked, secret) => masked.replaceAll(secret, MASK), text);
  }

  /** The start of a text. The cut never leaves part of a secret behind. */
  start(text: string, length: number): string {
    if (text.length <= length) return this.text(text);
    let end = length;
    for (const secret of this.#longestFirst) {
      const from = Math.max(0, length - secret.length + 1);
      const at = text.slice(from, length + secret.length - 1).indexOf(secret);
      if (at !== -1) end = Math.max(end, from + at + secret.length);
    }
    // A slice would keep the whole text alive, so the part is copied.
    return Buffer.from(this.text(text.slice(0, end))).toString();
  }

  /** A copy of a JSON value with its keys, strings and numbers masked. */
  value<T>(value: T): T {
    if (this.#longestFirst.length === 0) return value;
    if (typeof value === 'string') return this.text(value) as T;
    if (typeof value === 'number') return (this.#spellings.has(String(value)) ? MASK : value) as T;
    if (Array.isArray(value)) return value.map((item) => this.value(item)) as T;
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [this.text(key), this.value(item)])) as T;
  }
}

function jsonEscaped(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

/** A secret can be a JSON document or a URL, of which a server may repeat only the part that matters. */
function secretsWithin(secret: string): string[] {
  const found = [URL.parse(secret)?.password ?? ''];
  try {
    JSON.parse(secret, (key, value: unknown) => {
      if (typeof value === 'string' && looksSecret(key, value)) found.push(value);
      return value;
    });
  } catch {
    // Most secrets are not JSON.
  }
  return found;
}
