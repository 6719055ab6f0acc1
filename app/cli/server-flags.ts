import { resolve } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../errors.ts';
import type { ServerOptions, ServerSource } from '../settings/schema.ts';
import { assignment, assignments, collect, duration, header, wholeNumber } from './flags.ts';
import { api } from './hub-api.ts';
import { setValues } from './set-values.ts';

type Values = Record<string, string>;

export interface ServerFlags {
  url?: string;
  bundled?: string;
  env?: Values;
  cwd?: string;
  header?: Values;
  set?: [string, string][];
  secret?: string[];
  unset?: string[];
  oauthClientId?: string;
  oauthScope?: string;
  oauthClientMetadata?: string;
  perClient?: boolean;
  keepRunning?: boolean;
  /** True for the flag alone, and false for `--no-watch`. */
  watch?: string[] | boolean;
  idle?: number;
  timeout?: number;
  label?: string;
  logPayloads?: boolean;
  holdNewTools?: boolean;
  breakerFailures?: number;
  breakerWait?: number;
  breakerCountsErrors?: boolean;
}

const FLAGS_BY_TYPE = {
  command: ['env', 'cwd'],
  url: ['header', 'oauthClientId', 'oauthScope', 'oauthClientMetadata'],
  bundled: ['set'],
} as const;
const TYPE_NAMES = { command: 'a command', url: 'a URL', bundled: 'a bundled server' };

/** The flags that `add` and `edit` share. */
export function withServerFlags(command: Command): Command {
  return command
    .argument('[command...]', 'after "--", the program and its arguments')
    .option('--env <NAME=value>', "set a variable in a command's environment", assignment)
    .option('--cwd <folder>', "a command's working folder (default: this one)")
    .option('--url <url>', 'a remote server, by Streamable HTTP or SSE')
    .option('--header <Name=value>', 'send a header to a URL', header)
    .option('--oauth-client-id <id>', 'for a sign-in service that needs a registered client')
    .option('--oauth-client-metadata <url>', 'for one that takes a client metadata document')
    .option('--oauth-scope <scopes>', 'the scopes to ask for at sign-in')
    .option('--bundled <kind>', 'a server that comes with Patchbay')
    .option('--set <key=value>', "a bundled server's setting; repeat it for a list", assignments)
    .option(
      '--secret <KEY>',
      'a variable, header or setting whose value is asked for and kept in the keychain',
      collect,
    )
    .option('--label <text>', 'start its tools\' descriptions with this, such as "Work mail"')
    .option('--hold-new-tools', 'offer a tool that it adds later only once you accept it')
    .option(
      '--breaker-failures <count>',
      'refuse its calls after this many crashes or time-outs in a row; 0 for never (default: 5)',
      wholeNumber,
    )
    .option('--breaker-wait <time>', 'for this long (default: 30s)', duration)
    .option('--breaker-counts-errors', "count its tools' own errors too")
    .option('--log-payloads', "log its calls' arguments, results and errors (the default)")
    .option('--no-log-payloads', 'log only that its calls were made, and how they ended')
    .option('--per-client', 'run one instance for each client, which then gets its roots')
    .option('--keep-running', 'never stop it for being idle')
    .option(
      '--watch [paths...]',
      'restart it when these files change, and accept its changed tools (default: its working folder)',
    )
    .option('--idle <time>', 'stop it after this long without a call (default: 10m)', duration)
    .option('--timeout <time>', 'fail a call after this long without an answer or progress (default: 5m)', duration);
}

export function optionsFrom(flags: ServerFlags): Partial<ServerOptions> {
  const { perClient, keepRunning, label, holdNewTools, breakerFailures, breakerCountsErrors, logPayloads } = flags;
  const times = { idleSeconds: flags.idle, timeoutSeconds: flags.timeout, breakerSeconds: flags.breakerWait };
  const watch =
    typeof flags.watch === 'boolean' ? (flags.watch ? ['.'] : []) : flags.watch?.map((path) => resolve(path));
  return {
    watch,
    perClient,
    keepRunning,
    label,
    holdNewTools,
    breakerFailures,
    breakerCountsErrors,
    logPayloads,
    ...times,
  };
}

/** What the flags say, on top of an `earlier` source of the same type. */
export async function sourceFrom(
  [command, ...args]: string[],
  flags: ServerFlags,
  earlier?: ServerSource,
): Promise<ServerSource> {
  const named = [
    command !== undefined && 'command',
    flags.url !== undefined && 'url',
    flags.bundled !== undefined && 'bundled',
  ] as const;
  const [type = earlier?.type, another] = named.filter((each) => each !== false);
  if (!type || another) {
    throw new UserError(
      'BAD_SERVER',
      'A server is one of three things.',
      'Give "-- COMMAND…", or --url URL, or --bundled KIND.',
    );
  }
  refuseStrayFlags(type, flags);
  const merged = <T>(kept: Record<string, T> = {}, added: Record<string, T> = {}): Record<string, T> =>
    Object.fromEntries([
      ...Object.entries(kept).filter(([key]) => !flags.unset?.includes(key) && !flags.secret?.includes(key)),
      ...Object.entries(added),
    ]);
  if (type === 'command') {
    const before = earlier?.type === type ? earlier : undefined;
    const program = command === undefined && before ? before : { command: command ?? '', args };
    const cwd = flags.cwd === undefined && command === undefined ? before?.cwd : resolve(flags.cwd ?? '.');
    return { ...program, type, env: merged(before?.env, flags.env), cwd };
  }
  if (type === 'bundled') {
    const before = earlier?.type === type ? earlier : undefined;
    const kind = flags.bundled ?? before?.kind ?? '';
    const given = flags.set && setValues(await api.servers.form.query({ kind }), flags.set);
    return { type, kind, settings: merged(before?.settings, given) };
  }
  const before = earlier?.type === type ? earlier : undefined;
  const oauth = {
    clientId: flags.oauthClientId ?? before?.oauth?.clientId,
    scope: flags.oauthScope ?? before?.oauth?.scope,
    clientMetadataUrl: flags.oauthClientMetadata ?? before?.oauth?.clientMetadataUrl,
  };
  const url = flags.url ?? before?.url ?? '';
  return {
    type,
    url,
    headers: merged(before?.headers, flags.header),
    oauth: Object.values(oauth).some(Boolean) ? oauth : undefined,
  };
}

function refuseStrayFlags(type: ServerSource['type'], flags: ServerFlags): void {
  const own: readonly string[] = FLAGS_BY_TYPE[type];
  const stray = Object.values(FLAGS_BY_TYPE)
    .flat()
    .find((flag) => flags[flag] !== undefined && !own.includes(flag));
  if (!stray) return;
  const spelled = (flag: string): string => `--${flag.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
  throw new UserError(
    'BAD_SERVER',
    `${spelled(stray)} does not apply to ${TYPE_NAMES[type]}.`,
    `Use ${spelled(own[0] ?? '')}.`,
  );
}
