import type { OfferView, Preview } from '../catalogue/catalogue.ts';
import { objectOf } from '../protocol/messages.ts';
import { placeholdersIn } from '../upstream/placeholders.ts';
import { quoted } from './output.ts';

const HIDDEN = '••••••';

export function describeOffer({ title, version, description, homepage, notes, lack, form }: OfferView): string {
  const settings = Object.entries(objectOf(form.properties)).flatMap(([key, raw]) => {
    const field = objectOf(raw);
    const value = Array.isArray(field.enum) ? field.enum.join('|') : field.type === 'boolean' ? 'true|false' : '…';
    const marks = [
      [form.required].flat().includes(key) && 'required',
      field.type === 'array' && 'repeat it for several',
      field.default !== undefined && `default: ${field.default}`,
    ].filter(Boolean);
    const flag = field.secret ? `--secret ${key}` : `--set ${key}=${value}`;
    return [
      `  ${reveal(flag)}${marks.length > 0 ? `  (${reveal(marks.join(', '))})` : ''}`,
      `      ${[field.title ?? key, field.description].filter(Boolean).join('. ')}`,
    ];
  });
  return [
    [[title, version].filter(Boolean).join(' '), description, homepage && reveal(homepage)],
    [...notes, lack && `${lack.reason} ${lack.nextStep}`],
    settings.length > 0 ? ['Settings:', ...settings] : ['It has no settings.'],
  ]
    .map((lines) => lines.filter(Boolean).join('\n'))
    .filter(Boolean)
    .join('\n\n');
}

/** All that decides what runs, as a shell would write it. */
export function describePreview({ source, secrets }: Preview): string {
  const placed = placeholdersIn(source);
  const hidden = secrets.filter((key) => !placed.includes(key));
  const block = (heading: string, lines: string[]): string =>
    [heading, ...lines.map((line) => `  ${reveal(line)}`)].join('\n');
  if (source.type === 'bundled') return `Patchbay will run its own server "${source.kind}".`;
  if (source.type === 'url') {
    const headers = [...Object.entries(source.headers), ...hidden.map((key) => [key, HIDDEN])];
    return block('Patchbay will connect to:', [source.url, ...headers.map((header) => header.join(': '))]);
  }
  const words = [
    ...Object.entries(source.env).map(([name, value]) => `${name}=${quoted(value)}`),
    ...hidden.map((key) => `${key}=${HIDDEN}`),
    ...[source.command, ...source.args].map(quoted),
  ];
  const folder = source.cwd ? [`cd ${quoted(source.cwd)}`] : [];
  return block('Patchbay will run this, with your own rights:', [...folder, words.join(' ')]);
}

/** Spells out the characters that someone else's text could hide behind. */
function reveal(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}
