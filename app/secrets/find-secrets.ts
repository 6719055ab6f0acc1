import { isSecretName, looksSecret, TOKEN_SHAPES } from './looks-secret.ts';

/** A secret inside a longer text. */
export interface SecretSpan {
  start: number;
  end: number;
  /** What the text calls it, such as `api-key`. */
  name: string;
}

const QUOTED = String.raw`"(?<double>(?:[^"\\]|\\.)+)"|'(?<single>[^']+)'`;
const SCHEME = '(?:(?:Bearer|Basic|Token) +)?';

/** A value that counts if its name says so. The first three take all the rest of an argument, spaces included. */
const NAMED = [
  /^--?(?<name>[\w.-]{1,64})=(?<bare>.+)$/dgs,
  /^(?<name>[\w.-]{1,64})=(?<bare>\S+)$/dg,
  new RegExp(`^(?:--?[\\w-]+=)?(?<name>[\\w-]{1,64}): *${SCHEME}(?!//)(?<bare>.+)$`, 'dg'),
  new RegExp(String.raw`(?<=^|[?&#;,=\s"'])-{0,2}(?<name>[\w.-]{1,64})=(?=${QUOTED}|(?<bare>[^&#;\s"']+))`, 'dg'),
  new RegExp(String.raw`(?<=^|\s)--?(?<name>[\w-]{1,64}) +(?=${QUOTED}|(?<bare>[^-\s]\S*))`, 'dg'),
  new RegExp(String.raw`"(?<name>[\w-]{1,64})"\s*:\s*"${SCHEME}(?<bare>(?:[^"\\]|\\.)+)"`, 'dg'),
  new RegExp(String.raw`(?<=\s["']?)(?<name>[\w-]{1,64}): *${SCHEME}(?<bare>[^\s"'/]+)(?=["'])`, 'dg'),
];

/** A value that counts whatever it is called. */
const SHAPED: [name: string, pattern: RegExp][] = [
  ['password', /:\/\/[^\s/:@]*:(?<bare>[^\s/]+)@/dg],
  ['token', /:\/\/(?<bare>[\w-]{20,})@/dg],
  ['token', /\b(?:[Bb]earer +|Basic +(?![A-Z]?[a-z]+\b))(?<bare>[\w.~+/=-]{8,})/dg],
  ['private-key', /(?<bare>-----BEGIN [A-Z ]*PRIVATE KEY[\s\S]*)/dg],
  ...TOKEN_SHAPES.map(({ source }): [string, RegExp] => ['token', new RegExp(`(?<bare>${source}[\\w.-]*)`, 'dg')]),
];

const WEB_ADDRESS = /https?:\/\/[^\s/"']+(?<rest>\/[^\s"']*)/dg;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** These take no value, or one that is no secret, so what follows them is not one either. */
const SWITCH = /^(?:no|use|skip|disable|enable|with|without|allow|require|ask)[-_]/i;
const REFERENCE = /\$\{[^}]+\}|\{env:\w+\}|^(?:\$[A-Z_]+|%\w+%)$/;

/** The parts of an argument, a URL or a command line that look secret, in order. `previous` is the argument before. */
export function findSecrets(text: string, previous = ''): SecretSpan[] {
  const flag = /^--?([\w-]+)$/.exec(previous)?.[1];
  const isFlagged = flag && !SWITCH.test(flag) && !text.startsWith('-') && isSecretValue(flag, text);
  const found = [
    ...(isFlagged ? [{ start: 0, end: text.length, name: flag }] : []),
    ...NAMED.flatMap((pattern) => spansOf(text, pattern)).filter(({ start, end, name }) =>
      isSecretValue(name, text.slice(start, end)),
    ),
    ...SHAPED.flatMap(([name, pattern]) => spansOf(text, pattern, name)),
    ...randomPartsOfAddresses(text),
    ...(/^\w[\w-]{23,}={0,2}$/.test(text) && looksRandom(text) ? [{ start: 0, end: text.length, name: 'token' }] : []),
  ];
  return joined(found.filter(({ start, end }) => !REFERENCE.test(text.slice(start, end))));
}

/** Each place where one of `values` stands in the text. */
export function findKnown(text: string, values: Record<string, string>): SecretSpan[] {
  return Object.entries(values).flatMap(([name, value]) =>
    Array.from(text.matchAll(new RegExp(RegExp.escape(value), 'g')), ({ index }) => ({
      start: index,
      end: index + value.length,
      name,
    })),
  );
}

/** In order, with those that overlap made one. */
export function joined(spans: SecretSpan[]): SecretSpan[] {
  const result: SecretSpan[] = [];
  for (const span of spans.toSorted((one, other) => one.start - other.start)) {
    const last = result.at(-1);
    if (last && span.start < last.end) last.end = Math.max(last.end, span.end);
    else result.push({ ...span });
  }
  return result;
}

export function replaceSpans(text: string, spans: SecretSpan[], by: (value: string, name: string) => string): string {
  const parts = spans.map(
    ({ start, end, name }, index) => text.slice(spans[index - 1]?.end ?? 0, start) + by(text.slice(start, end), name),
  );
  return parts.join('') + text.slice(spans.at(-1)?.end ?? 0);
}

function isSecretValue(name: string, value: string): boolean {
  if (REFERENCE.test(value)) return false;
  // A connection string says Pwd for its password, where a shell says PWD for its folder.
  return /^[Pp]wd$/.test(name) || (isSecretName(name) && looksSecret(name, value));
}

function spansOf(text: string, pattern: RegExp, fixedName = ''): SecretSpan[] {
  return Array.from(text.matchAll(pattern), ({ groups, indices }) => {
    const [start, end] = indices?.groups?.double ?? indices?.groups?.single ?? indices?.groups?.bare ?? [0, 0];
    return { start, end, name: groups?.name ?? fixedName };
  });
}

/** Hosted servers often make the address itself the credential. */
function randomPartsOfAddresses(text: string): SecretSpan[] {
  return [...text.matchAll(WEB_ADDRESS)].flatMap(({ groups, indices }) => {
    const [offset = 0] = indices?.groups?.rest ?? [];
    return [...(groups?.rest ?? '').matchAll(/(?<=[/=])[\w%+-]{20,}={0,2}(?=$|[/?&#])/g)]
      .filter(([part]) => UUID.test(part) || looksRandom(part))
      .map(({ 0: part, index }) => ({ start: offset + index, end: offset + index + part.length, name: 'token' }));
  });
}

/** Has a long word in which letters and digits alternate. */
function looksRandom(text: string): boolean {
  return text
    .split(/[-_]/)
    .some((word) => word.length >= 16 && (word.match(/\d[A-Za-z]|[A-Za-z]\d/g) ?? []).length >= 3);
}
