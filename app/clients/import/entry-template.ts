import { findSecrets, replaceSpans } from '../../secrets/find-secrets.ts';
import { looksSecret } from '../../secrets/looks-secret.ts';
import { isRecord } from '../jsonc/syntax.ts';

type Values = Record<string, string>;

/** `kept` names a secret of the entry's own, `secret` one of its server, and `url` one of its server inside a URL. */
const SLOT = /\$\{patchbay-(kept|secret|url):([^}]+)\}/g;
const SHORTEST_SOUGHT = 4;

/**
 * An entry with a slot in place of each secret. A slot names the server's secret where it has that value, so that a
 * token which is changed later goes back as it is by then. Any other is returned in `kept`.
 */
export function toTemplate(entry: unknown, secrets: Values): { template: unknown; kept: Values } {
  const kept: Values = {};
  const keep = (value: string): string => {
    const key = String(Object.keys(kept).length + 1);
    kept[key] = value;
    return slot('kept', key);
  };
  const slotFor = (value: string, name: string): string => {
    const keys = [name, ...Object.keys(secrets)].filter((key) => Object.hasOwn(secrets, key));
    const plain = keys.find((key) => secrets[key] === value);
    const encoded = keys.find((key) => encodeURIComponent(secrets[key]?.toWellFormed() ?? '') === value);
    const isInUrl = encoded !== undefined && (plain === undefined || /^(?:\w*url|uri)$/i.test(name));
    return isInUrl ? slot('url', encoded) : plain === undefined ? keep(value) : slot('secret', plain);
  };
  const holdsSecret = (text: string, name: string, previous: string): boolean => {
    // A variable's default can be a token too.
    const bare = text.replace(SLOT, '').replace(/\$\{[\w:]+:-([^}]*)\}/g, '$1');
    const isKnown = Object.values(secrets).some((value) => value.length >= SHORTEST_SOUGHT && bare.includes(value));
    const isBare = text.search(SLOT) === -1;
    return isKnown || (isBare && (looksSecret(name, bare) || findSecrets(bare, previous).length > 0));
  };
  const template = mapTexts(entry, (text, name, previous) => {
    const spans = findSecrets(text, previous);
    const isWhole = Object.values(secrets).includes(text) && (looksSecret(name, text) || secrets[name] === text);
    if (isWhole) return slotFor(text, name);
    const slotted = replaceSpans(text, spans, (value) => slotFor(value, /url|uri/i.test(name) ? name : ''));
    return holdsSecret(slotted, name, previous) ? keep(text) : slotted;
  });
  return { template, kept };
}

/** Undefined if a secret is no longer there. */
export function fromTemplate(template: unknown, secrets: Values, kept: Values): unknown {
  let isWhole = true;
  const entry = mapTexts(template, (text) =>
    text.replace(SLOT, (_, kind: string, key: string) => {
      const value = (kind === 'kept' ? kept : secrets)[key];
      isWhole &&= value !== undefined;
      return kind === 'url' ? encodeURIComponent(value ?? '') : (value ?? '');
    }),
  );
  return isWhole ? entry : undefined;
}

function slot(kind: 'kept' | 'secret' | 'url', key: string): string {
  return `\${patchbay-${kind}:${key}}`;
}

/** `change` also gets a text's key, or the item before it. A number stays one unless it is changed. */
function mapTexts(
  value: unknown,
  change: (text: string, name: string, previous: string) => string,
  name = '',
  previous = '',
): unknown {
  if (Array.isArray(value))
    return value.map((item, index) => mapTexts(item, change, '', String(value[index - 1] ?? '')));
  if (value instanceof Date) return value.toISOString();
  if (isRecord(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapTexts(item, change, key)]));
  if (typeof value === 'boolean' || value === null) return value;
  const changed = change(String(value), name, previous);
  return typeof value === 'number' && changed === String(value) ? value : changed;
}
