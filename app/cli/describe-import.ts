import type { ServerView } from '../api/views/server-view.ts';
import type { ImportedServer } from '../clients/import/import-view.ts';
import type { ImportResult } from '../clients/import/importer.ts';
import type { PutBack } from '../clients/import/put-back.ts';
import type { Removal } from '../clients/import/take-out.ts';
import { describeServer } from './describe.ts';
import { count, quoted } from './output.ts';

export function describePlan({ servers }: ImportResult): string {
  if (servers.length === 0) return 'There are no servers to import.';
  return [...Map.groupBy(servers, ({ file }) => file)]
    .map(([file, own]) => {
      const heading = [own[0]?.clientName, file ?? 'Pasted text'].filter(Boolean).join(': ');
      return [heading, ...own.flatMap(describeEntry).map((line) => `  ${revealed(line)}`)].join('\n');
    })
    .join('\n\n');
}

function describeEntry(server: ImportedServer): string[] {
  const { name, id, action, enabled, needs, notes } = server;
  const needed = needs.map(
    (need) =>
      `Needs ${need.name}. ${need.reason} Give it with ${need.secret ? `--secret ${quoted(need.name)}` : `--set ${quoted(`${need.name}=VALUE`)}`}.`,
  );
  const outcome = {
    add: `${id === name ? 'new' : `new, as ${id}`}${enabled ? '' : ', switched off'}`,
    complete: `fills in what ${id} lacks`,
    merge: `the same as ${id} above`,
    keep: `already in Patchbay${id === name ? '' : ` as ${id}`}`,
  }[action];
  const details = action === 'merge' ? notes : action === 'keep' ? needed : [...whatRuns(server), ...needed, ...notes];
  return [`${name} (${outcome})`, ...details.map((line) => `  ${line}`)];
}

function whatRuns({ source, secrets, timeoutSeconds, disabledTools, onlyTools }: ImportedServer): string[] {
  const target =
    source.type === 'url'
      ? [source.url, ...Object.entries(source.headers).map(([name, value]) => `${name}: ${value}`)]
      : [
          [
            ...Object.entries(source.env).map(([name, value]) => `${name}=${quoted(value)}`),
            ...[source.command, ...source.args].map(quoted),
          ].join(' '),
          source.cwd && `Folder: ${source.cwd}`,
        ];
  return [
    ...target,
    secrets.length > 0 && `Kept secret: ${secrets.join(', ')}`,
    timeoutSeconds !== undefined && `Time-out: ${timeoutSeconds} s`,
    disabledTools?.length && `Tools off: ${disabledTools.join(', ')}`,
    onlyTools && `Only these tools: ${onlyTools.join(', ') || 'none'}`,
  ].filter((line) => typeof line === 'string');
}

/** A line break or a change of direction in a config must not hide a part of a command. */
function revealed(line: string): string {
  return line.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (unseen) => `\\u{${unseen.codePointAt(0)?.toString(16)}}`);
}

export function describeImported(imported: ImportedServer[], servers: ServerView[]): string {
  const fresh = imported.filter(({ action }) => action === 'add' || action === 'complete');
  if (fresh.length === 0) return 'Nothing new was imported.';
  const states = fresh.flatMap(({ id, needs }) => {
    if (needs.length > 0)
      return `Server "${id}" is switched off until it has ${needs.map(({ name }) => name).join(', ')}.`;
    return servers.filter((server) => server.id === id).map(describeServer);
  });
  return [`Imported ${count(fresh.length, 'server')}.`, ...states].join('\n');
}

export function describeRemoval({ files, problems, notes }: Removal): string {
  const lines = files.flatMap(({ clientName, names, path, backups }) => [
    `Took ${names.join(', ')} out of ${clientName}, which now has Patchbay.`,
    `  Config: ${path}`,
    `  Backups: ${backups}`,
  ]);
  const warning =
    'The backups still hold the tokens as plain text. "patchbay leave" puts the entries back, and needs no backup.';
  return [...lines, ...(files.length > 0 ? [warning] : []), ...problems, ...notes].join('\n');
}

export function describeLeaving({ dryRun, restored, uninstalled, unplaced }: PutBack & { unplaced: string[] }): string {
  if (restored.length + uninstalled.length === 0) return 'No entry goes back, and Patchbay was found in no client.';
  const [put, took] = dryRun ? ['Would put', 'Would take'] : ['Put', 'Took'];
  return [
    ...restored.map(({ names, clientName, path }) => `${put} ${names.join(', ')} back into ${clientName}: ${path}`),
    ...uninstalled.map(({ clientName, path }) => `${took} Patchbay out of ${clientName}: ${path}`),
    ...(restored.length > 0 ? ['Entries go back with their secrets, as plain text.'] : []),
    ...(unplaced.length > 0 ? [`These came from no client, and stay only in Patchbay: ${unplaced.join(', ')}.`] : []),
    ...(dryRun ? [] : ['Restart your clients. Patchbay keeps its own servers and secrets until you remove them.']),
  ].join('\n');
}
