import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { TestHub } from '../support/hub.ts';
import { freePort } from '../support/scratch.ts';

/** One folder for each release: a user's folder with Patchbay's home in it, and what the hub said that it held. */
export const HOMES = join(import.meta.dirname, 'homes');

/** These stand in a saved home for what belongs to one machine or one run. */
export const STAND_INS = { folder: '/home/someone', node: '/opt/node/bin/node', peer: 'http://peer.invalid' };

export function filesIn(folder: string): string[] {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
}

/** Replaces text in every file, and in every column of a database. */
export function replaceIn(folder: string, pairs: [from: string, to: string][]): void {
  for (const path of filesIn(folder)) {
    if (!path.endsWith('.db')) {
      writeFileSync(
        path,
        pairs.reduce((text, [from, to]) => text.replaceAll(from, to), readFileSync(path, 'utf8')),
      );
      continue;
    }
    using database = new DatabaseSync(path);
    const texts = `SELECT t.name AS owner, c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' AND c.type = 'TEXT'`;
    for (const { owner, name } of database.prepare(texts).all())
      for (const pair of pairs) database.prepare(`UPDATE ${owner} SET ${name} = replace(${name}, ?, ?)`).run(...pair);
    // The old text would otherwise linger in free pages.
    database.exec('VACUUM');
  }
}

/** A copy of a saved home, with no hub running yet. Every address in it leads to `peer`, or to a free port. */
export async function openSavedHome(release: string, peer: string) {
  const hub = await TestHub.create();
  rmSync(hub.home.root, { recursive: true });
  cpSync(join(HOMES, release), hub.folder, { recursive: true });
  replaceIn(hub.folder, [
    [STAND_INS.folder, hub.folder],
    [STAND_INS.node, process.execPath],
    [STAND_INS.peer, peer],
  ]);
  const [start, ...rest] = readFileSync(hub.home.settings, 'utf8').split(/(?<="port": )\d+/);
  const ports = await Promise.all(rest.map(() => freePort()));
  writeFileSync(hub.home.settings, start + rest.map((text, index) => ports[index] + text).join(''));
  return { hub, expected: JSON.parse(readFileSync(join(hub.folder, 'expected.json'), 'utf8')) };
}
