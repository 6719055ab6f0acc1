import { isObject } from '../../protocol/messages.ts';
import type { RuleOf } from '../rules/schema.ts';
import { type Finder, findersFor } from './patterns.ts';

const REMOVED = '[removed]';
/** The protocol's own fields, whose values are opaque or are no text. */
const OPAQUE = ['type', 'mimeType', 'blob', 'requestState', 'resultType', 'taskId', 'method', 'role', 'level'];

/** Removes or partly hides what mask rules name. It returns copies, and the value itself where it has no rules. */
export function maskWith<T>(rules: RuleOf<'mask'>[], message: T): T {
  // Removal goes first, since what is partly hidden would no longer match.
  const ordered = rules.toSorted((one, other) => Number(one.partly) - Number(other.partly));
  return ordered.reduce((masked, rule) => new Masker(rule).message(masked) as T, message);
}

/** Whether a value holds what a mask leaves behind. */
export function hasMaskMarks(value: unknown): boolean {
  return [REMOVED, '•••'].some((mark) => JSON.stringify(value).includes(mark));
}

class Masker {
  readonly #partly: boolean;
  readonly #paths: string[];
  readonly #finders: Finder[];
  readonly #labelled: RegExp | undefined;
  readonly #hide = (found: string): string => (this.#partly ? partOf(found) : REMOVED);

  constructor({ fields, patterns, partly }: RuleOf<'mask'>) {
    this.#partly = partly;
    this.#paths = fields.map((field) => `.${plain(field)}`);
    this.#finders = findersFor(patterns);
    const labels = fields.map((field) =>
      (field.split('.').at(-1) ?? '')
        .split(/[\s_-]+|(?<=[a-z])(?=[A-Z])/)
        .map(RegExp.escape)
        .join('[ _-]?'),
    );
    const value = String.raw`"(?:[^"\\\n]|\\.){0,10000}"|[^\n]+`;
    this.#labelled =
      labels.length > 0
        ? new RegExp(
            String.raw`((?<![\w-])(?:${labels.join('|')})["'*]{0,2}[ \t]{0,20}[:=]\*{0,2}[ \t]{0,20})(${value})`,
            'gi',
          )
        : undefined;
  }

  /** A result or a notification. Fields are removed only from its data, never from the protocol's own structure. */
  message(value: unknown): unknown {
    if (typeof value === 'string') return this.#text(value);
    if (Array.isArray(value)) return value.map((item) => this.message(item));
    if (!isObject(value)) return value;
    const isBinary = value.type === 'image' || value.type === 'audio';
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => {
        if ((OPAQUE.includes(key) && typeof item === 'string') || (key === 'data' && isBinary)) return [key, item];
        return [key, ['structuredContent', '_meta', 'data'].includes(key) ? this.#data(item, '') : this.message(item)];
      }),
    );
  }

  #data(value: unknown, path: string): unknown {
    if (typeof value === 'string') return this.#text(value);
    if (Array.isArray(value)) return value.map((item) => this.#data(item, path));
    if (typeof value === 'number' || JSON.isRawJSON(value)) {
      const [digits, masked] = [JSON.stringify(value), this.#find(JSON.stringify(value))];
      return masked === digits ? value : masked;
    }
    if (!isObject(value)) return value;
    return Object.fromEntries(
      Object.entries(value).flatMap(([key, item]) => {
        const inner = `${path}.${plain(key)}`;
        if (!this.#paths.some((chosen) => inner.endsWith(chosen))) return [[this.#find(key), this.#data(item, inner)]];
        const isSingle = typeof item !== 'object' || JSON.isRawJSON(item);
        return this.#partly
          ? [[key, isSingle ? partOf(typeof item === 'string' ? item : JSON.stringify(item)) : REMOVED]]
          : [];
      }),
    );
  }

  #text(text: string): string {
    const data = jsonIn(text);
    if (data) {
      const masked = this.#data(data, '');
      return JSON.stringify(masked) === JSON.stringify(data)
        ? text
        : JSON.stringify(masked, null, text.includes('\n') ? 2 : 0);
    }
    const hideValue = (_all: string, label: string, value: string): string =>
      label + (/^".*"$/.test(value) ? `"${this.#hide(value.slice(1, -1))}"` : this.#hide(value));
    return this.#find(this.#labelled ? text.replace(this.#labelled, hideValue) : text);
  }

  #find(text: string): string {
    return this.#finders.reduce((masked, finder) => finder(masked, this.#hide), text);
  }
}

/** Numbers keep their exact digits. */
function jsonIn(text: string): unknown {
  if (!/^\s*[[{"]/.test(text)) return undefined;
  try {
    return JSON.parse(text, (_key, value: unknown, context?: { source?: string }) =>
      typeof value === 'number' ? JSON.rawJSON(String(context?.source)) : value,
    );
  } catch {
    return undefined;
  }
}

/** So that `date_of_birth` also names `dateOfBirth`. */
function plain(field: string): string {
  return field.toLowerCase().replace(/[\s_-]/g, '');
}

/** An address keeps its first letter and its domain. Anything else keeps at most its last four characters. */
function partOf(found: string): string {
  const [, first, domain] = /^([^@\s])[^@\s]*(@[^@\s]+)$/u.exec(found) ?? [];
  if (domain) return `${first}•••${domain}`;
  const characters = [...found];
  return `••••${characters.slice(characters.length - Math.min(4, Math.floor(characters.length / 3))).join('')}`;
}
