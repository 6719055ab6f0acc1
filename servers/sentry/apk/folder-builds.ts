import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { openPromise } from 'yauzl';
import type { z } from 'zod';
import { messageOf, systemCode } from '../../kit/errors.ts';
import { Failure } from '../../kit/failure.ts';
import type { CallContext } from '../../kit/results.ts';
import { manifestAttributes } from './android-manifest.ts';
import type { Build, Parts } from './build.ts';

const DEEPEST = 4;
const MOST_FILES = 1000;
const LARGEST_MANIFEST = 4 * 2 ** 20;

/** Newest first, by version code: copying files changes their dates. */
export async function folderBuilds(
  folder: string,
  { signal, progress }: CallContext,
): Promise<{ builds: Build[]; notes: string[] }> {
  const bad = (what: string): Failure =>
    new Failure({
      code: 'BAD_SETTING',
      reason: `The folder ${folder} ${what}.`,
      nextStep: "Change apk_folder in this server's settings.",
      retrySafe: true,
    });
  const files = await apksUnder(folder, '', DEEPEST).catch((error) => {
    throw bad(`cannot be read (${systemCode(error)})`);
  });
  if (files.length > MOST_FILES) throw bad(`holds more than the limit of ${MOST_FILES} APKs`);
  const builds: Build[] = [];
  const notes: string[] = [];
  for (const [index, file] of files.entries()) {
    signal.throwIfAborted();
    progress(index, files.length, file);
    try {
      builds.push(await readApk(folder, file));
    } catch (error) {
      const cause = systemCode(error)
        ? `it cannot be read (${systemCode(error)})`
        : `it is damaged or no APK (${messageOf(error).split('.')[0]})`;
      notes.push(`${file} was left out, because ${cause}.`);
    }
  }
  builds.sort((a, b) => Number(b.build_number) - Number(a.build_number) || (b.date ?? '').localeCompare(a.date ?? ''));
  return { builds, notes };
}

async function apksUnder(root: string, folder: string, depth: number): Promise<string[]> {
  const found: string[] = [];
  for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.')) continue;
    if (entry.isDirectory()) found.push(...(depth > 0 ? await apksUnder(root, path, depth - 1).catch(() => []) : []));
    else if (/\.apk$/i.test(entry.name)) found.push(path);
  }
  return found;
}

async function readApk(folder: string, file: string): Promise<Build> {
  const path = join(folder, file);
  const { size, mtime } = await stat(path);
  const parts: z.output<typeof Parts> = { code: 0, native_libraries: 0, resources: 0, assets: 0, other: size };
  let attributes = new Map<string, string>();
  const zip = await openPromise(path, { autoClose: false });
  try {
    for await (const entry of zip.eachEntry()) {
      parts.other -= entry.compressedSize;
      parts[partOf(entry.fileName)] += entry.compressedSize;
      if (entry.fileName === 'AndroidManifest.xml' && entry.uncompressedSize <= LARGEST_MANIFEST)
        attributes = manifestAttributes(await buffer(await zip.openReadStreamPromise(entry)));
    }
  } finally {
    zip.close();
  }
  return {
    id: file,
    app_id: attributes.get('package') ?? null,
    variant: null,
    version: attributes.get('versionName') ?? null,
    build_number: attributes.get('versionCode') ?? null,
    date: mtime.toISOString(),
    commit: null,
    download_bytes: size,
    install_bytes: null,
    parts_bytes: parts,
    problem: null,
  };
}

function partOf(name: string): keyof z.output<typeof Parts> {
  if (/^classes\d*\.dex$/.test(name)) return 'code';
  if (name.startsWith('lib/')) return 'native_libraries';
  if (name.startsWith('res/') || name === 'resources.arsc') return 'resources';
  return name.startsWith('assets/') ? 'assets' : 'other';
}
