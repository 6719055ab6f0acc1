import { decoded, type OwnSource } from '../../upstream/move-secrets.ts';
import { fill, missingIn, withSecrets } from '../../upstream/placeholders.ts';
import { ENV_FILE } from '../snippet/resolve-server.ts';

/** What a server is started or reached with, secrets filled in and spelling evened out. It is never shown or saved. */
export interface Launch {
  words: string[];
  values: Record<string, string>;
  cwd?: string;
}

export function launchOf(source: OwnSource, secrets: Record<string, string>): Launch {
  if (source.type === 'url') {
    const url = fill(source.url, secrets, encodeURIComponent);
    const even = (URL.parse(url)?.href ?? url).replace(/\/(?=$|\?)/, '');
    const headers = Object.entries(withSecrets(source, source.headers, secrets));
    return {
      words: ['', decoded(even) ?? even],
      values: Object.fromEntries(headers.map(([name, value]) => [name.toLowerCase(), value])),
    };
  }
  const all = [source.command, ...source.args.map((arg) => fill(arg, secrets))];
  const [program = '', ...args] = /^cmd(?:\.exe)? \/c /i.test(all.join(' ')) ? all.slice(2) : all;
  const isNpx = /^npx(?:\.cmd)?$/i.test(program);
  return {
    words: isNpx ? ['npx', ...args.slice(/^(?:-y|--yes)$/.test(args[0] ?? '') ? 1 : 0)] : [program, ...args],
    values: withSecrets(source, source.env, secrets),
    cwd: source.cwd,
  };
}

/** Two tokens are two accounts, and so two servers. One that names no folder runs as well in the other's. */
export function isSame(one: Launch, other: Launch): boolean {
  return agree(one, other, (a, b) => a === b);
}

/** Whether they would be the same once the missing values are filled in. */
export function mayBeSame(one: Launch, other: Launch): boolean {
  const startsAs = (open: string, text: string | undefined): boolean =>
    missingIn(open).length > 0 && (text?.startsWith(open.split(/\$\{missing:/)[0] ?? '') ?? false);
  const fits = (a: string | undefined, b: string | undefined): boolean =>
    a === b || startsAs(a ?? '', b) || startsAs(b ?? '', a);
  return agree(withoutUnread(one, other), withoutUnread(other, one), fits);
}

/** A file of variables that was not read may hold any of those that the other has. */
function withoutUnread(launch: Launch, other: Launch): Launch {
  const { [ENV_FILE]: unread, ...values } = launch.values;
  if (unread === undefined) return launch;
  const { [ENV_FILE]: _, ...others } = other.values;
  return { ...launch, values: { ...others, ...values } };
}

function agree(one: Launch, other: Launch, fits: (a: string | undefined, b: string | undefined) => boolean): boolean {
  return (
    one.words.length === other.words.length &&
    one.words.every((word, index) => fits(word, other.words[index])) &&
    Object.keys({ ...one.values, ...other.values }).every((name) => fits(one.values[name], other.values[name])) &&
    (!one.cwd || !other.cwd || fits(one.cwd, other.cwd))
  );
}
