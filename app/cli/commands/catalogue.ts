import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { OfferView } from '../../catalogue/catalogue.ts';
import { UserError } from '../../errors.ts';
import { describeServer } from '../describe.ts';
import { describeOffer, describePreview } from '../describe-offer.ts';
import { collect, wholeNumber } from '../flags.ts';
import { api } from '../hub-api.ts';
import { offerValues } from '../offer-values.ts';
import { count, isJson, localTime, note, print, quoted, table } from '../output.ts';
import { noteSecretsFile } from '../secrets-notice.ts';

const PROGRESS_EVERY_MS = 1000;

interface EntryFlags {
  way?: number;
  sha256?: string;
}

interface GetFlags extends EntryFlags {
  as?: string;
  set?: string[];
  secret?: string[];
  dryRun?: boolean;
  yes?: boolean;
}

export function addCatalogueCommands(program: Command): void {
  program
    .command('catalogue')
    .alias('catalog')
    .description('list the servers that you could add')
    .argument('[words...]')
    .action(list);

  program
    .command('registry')
    .description('search the official MCP Registry by name')
    .argument('[text]')
    .option('--cursor <cursor>', 'go on from an earlier page')
    .option('--refresh', 'ask again, even if a recent answer is saved')
    .action(searchRegistry);

  const forEntry = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<entry>', 'a name from the catalogue, OWNER/NAME[@VERSION] from the registry, or a .mcpb file')
      .option('--way <number>', "which of a registry entry's packages and remotes", wholeNumber)
      .option('--sha256 <hash>', 'refuse a bundle file that has another hash');

  forEntry('about', "show an entry's settings and notes").action((entry: string, flags: EntryFlags) =>
    withOffer(entry, flags, async (offer) => print(offer, describeOffer)),
  );

  forEntry('get', 'add a server from the catalogue, the registry or a bundle')
    .option('--as <id>', "the server's id (default: from its name)")
    .option('--set <key=value>', 'a setting; repeat it for a list', collect)
    .option('--secret <key>', 'a setting whose value is asked for and kept in the keychain', collect)
    .option('--dry-run', 'show what would run, and add nothing')
    .option('-y, --yes', 'do not ask before it runs')
    .action((entry: string, flags: GetFlags) => withOffer(entry, flags, (offer) => get(offer, flags)));
}

async function list(words: string[]): Promise<void> {
  const entries = await api.catalogue.list.query({ search: words.join(' ') });
  const rows = entries.map(({ name, kind, program, lack, description }) => ({
    name,
    needs: lack ? `${lack.program} (missing)` : (program ?? (kind === 'family' ? 'a device' : '-')),
    description,
  }));
  print(entries, () => table(rows, 'Nothing matches. Try "patchbay registry TEXT".'));
  if (isJson() || entries.length === 0) return;
  const lacks = entries.flatMap(({ lack }) => (lack ? `${lack.program} is missing. ${lack.nextStep}` : []));
  note(['', ...new Set(lacks), 'See one with "patchbay about NAME", and add it with "patchbay get NAME".'].join('\n'));
}

async function searchRegistry(search = '', flags: { cursor?: string; refresh?: boolean }): Promise<void> {
  const result = await api.catalogue.searchRegistry.mutate({ search, ...flags });
  const { entries, offline, isCached, fetchedAt, unreadable, nextCursor } = result;
  const rows = entries.map(({ name, version, ways, deprecated, description }) => ({
    name,
    version,
    ways: ways.flatMap(({ way, label, problem }) => (problem ? [] : `${way} ${label}`)).join(', ') || 'cannot be run',
    description: deprecated ? `(deprecated) ${description}` : description,
  }));
  print(result, () => table(rows, 'Nothing matches. The registry searches names only.'));
  if (offline) note(`${offline} These results were saved on ${localTime(fetchedAt)}.`);
  else if (isCached) note(`These results were saved on ${localTime(fetchedAt)}. Add --refresh to ask again.`);
  if (unreadable > 0) note(`${count(unreadable, 'record')} could not be read.`);
  if (nextCursor) note(`For more, add --cursor ${quoted(nextCursor)}`);
}

/** However `use` ends, a bundle that was not added leaves nothing behind. */
async function withOffer(entry: string, flags: EntryFlags, use: (offer: OfferView) => Promise<void>): Promise<void> {
  const offer = await openEntry(entry, flags);
  try {
    await use(offer);
  } finally {
    await api.catalogue.close.mutate(offer.ref);
  }
}

function openEntry(entry: string, { way, sha256 }: EntryFlags): Promise<OfferView> {
  const [, name, version] = /^(\w[\w.-]*\/[\w.-]+)(?:@(.+))?$/.exec(entry) ?? [];
  const isFile = /\.(?:mcpb|dxt|zip)$/i.test(entry) || (/[\\/]/.test(entry) && (!name || existsSync(entry)));
  if (isFile || sha256) return api.catalogue.openFile.mutate({ path: resolve(entry), sha256 });
  return api.catalogue.open.mutate(
    name ? { from: 'registry', name, version, way } : { from: 'catalogue', name: entry },
  );
}

async function get(offer: OfferView, flags: GetFlags): Promise<void> {
  const { ref, lack, notes } = offer;
  if (lack && !flags.dryRun) throw new UserError('PROGRAM_MISSING', lack.reason, lack.nextStep);
  for (const text of lack ? [...notes, `${lack.reason} ${lack.nextStep}`] : notes) note(text);
  const choice = { ref, id: flags.as ?? offer.suggestedId, values: await offerValues(offer.form, flags) };
  const preview = await api.catalogue.preview.query(choice);
  if (flags.dryRun) return print(preview, describePreview);

  note(describePreview(preview));
  if (!flags.yes) await confirmAdding(choice.id);
  await api.catalogue.add.mutate(choice);
  note(`Server "${choice.id}" was saved, and is starting. A first start may download it.`);
  if (preview.secrets.length > 0) await noteSecretsFile();
  await followFirstStart(choice.id);
}

async function confirmAdding(id: string): Promise<void> {
  if (!process.stdin.isTTY) throw new UserError('NOT_CONFIRMED', 'Nothing was added.', 'If that is right, add --yes.');
  const { confirm } = await import('@clack/prompts');
  if ((await confirm({ message: `Add it as "${id}"?`, output: process.stderr })) !== true)
    throw new UserError('NOT_CONFIRMED', 'Nothing was added.', 'Run the command again to add it.');
}

async function followFirstStart(id: string): Promise<void> {
  let shownAt = Number.NEGATIVE_INFINITY;
  for await (const event of await api.catalogue.firstStart.query({ id })) {
    if (event.type === 'done') return print(event.server, describeServer);
    if (performance.now() - shownAt < PROGRESS_EVERY_MS) continue;
    shownAt = performance.now();
    note(`  ${event.text}`);
  }
}
