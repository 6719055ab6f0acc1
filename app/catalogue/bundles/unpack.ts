import { mkdir, open, realpath, rm, symlink, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { text } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { type Entry, openPromise, type ZipFile } from 'yauzl';
import { messageOf, systemCode, UserError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { ignore } from '../../waiting.ts';
import { plainText } from '../foreign-form.ts';
import { refusal } from './refusal.ts';

const LONGEST_LINK = 4096;
const LONGEST_SIGNATURE = 1024 * 1024;
const DAMAGED = 'Download it again.';

export interface UnpackLimits {
  bundleBytes: number;
  bundleFiles: number;
}

export function tooLarge({ bundleBytes }: UnpackLimits): UserError {
  const limit = bundleBytes >= 2 ** 30 ? `${bundleBytes / 2 ** 30} GiB` : `${bundleBytes} bytes`;
  return refusal(`it is larger than the limit of ${limit}`);
}

function isInside(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== '..' && !isAbsolute(steps);
}

/** Unpacks Patchbay's own copy of a bundle into a new folder. After a refusal, the caller removes that folder. */
export async function unpack(
  archive: string,
  folder: string,
  { signal, limits = LIMITS }: { signal?: AbortSignal; limits?: UnpackLimits } = {},
): Promise<void> {
  let zip: ZipFile | undefined;
  try {
    zip = await openZip(archive);
    const entries = await listEntries(zip, limits);
    const room = { bytes: limits.bundleBytes };
    const links = new Map<string, string>();
    await mkdir(folder, { mode: 0o700 });
    for (const entry of entries) {
      signal?.throwIfAborted();
      const path = join(folder, entry.fileName);
      await mkdir(isFolder(entry) ? path : dirname(path), { recursive: true });
      if (isFolder(entry)) continue;
      const content = checkedContent(zip, entry, room, limits);
      const mode = modeOf(entry) & 0o111 ? 0o700 : 0o600;
      if (isLink(entry)) links.set(path, await text(content));
      else await writeFile(path, content, { flag: 'wx', mode, signal });
    }
    await makeLinks(folder, links);
  } catch (error) {
    throw explain(error);
  } finally {
    zip?.close();
  }
}

async function openZip(archive: string): Promise<ZipFile> {
  // Sizes are checked here, against the limit as well as the headers.
  const options = { autoClose: false, validateEntrySizes: false };
  try {
    return await openPromise(archive, options);
  } catch {
    await cutSignature(archive);
    return openPromise(archive, options).catch(() => {
      throw refusal('it is not a ZIP archive, or is cut short', 'Choose a .mcpb file, or download it again.');
    });
  }
}

/** A signature follows the ZIP data, where a strict reader takes it for damage. */
async function cutSignature(archive: string): Promise<void> {
  await using file = await open(archive, 'r+');
  const { size } = await file.stat();
  const position = Math.max(0, size - LONGEST_SIGNATURE);
  const { buffer } = await file.read({ buffer: Buffer.alloc(size - position), position });
  const start = buffer.lastIndexOf('MCPB_SIG_V1');
  if (start !== -1 && buffer.includes('MCPB_SIG_END', start)) await file.truncate(position + start);
}

/** Refuses at once what the headers admit to. yauzl itself refuses an absolute path, and one with "..". */
async function listEntries(zip: ZipFile, limits: UnpackLimits): Promise<Entry[]> {
  const tooMany = (kind: string): UserError =>
    refusal(`it has more than the limit of ${limits.bundleFiles.toLocaleString('en')} ${kind}`);
  if (zip.entryCount > 2 * limits.bundleFiles) throw tooMany('files');
  const entries: Entry[] = [];
  const counts = { files: 0, folders: 0, bytes: 0 };
  for await (const entry of zip.eachEntry()) {
    const kind = isFolder(entry) ? 'folders' : 'files';
    if (++counts[kind] > limits.bundleFiles) throw tooMany(kind);
    counts.bytes += entry.uncompressedSize;
    if (counts.bytes > limits.bundleBytes) throw tooLarge(limits);
    if (entry.isEncrypted()) throw refusal('it is encrypted');
    entries.push(entry);
  }
  return entries;
}

/** Headers can lie, so what comes out is counted too. */
async function* checkedContent(
  zip: ZipFile,
  entry: Entry,
  room: { bytes: number },
  limits: UnpackLimits,
): AsyncGenerator<Buffer> {
  const name = plainText(entry.fileName);
  let checksum = 0;
  let bytes = 0;
  for await (const chunk of await zip.openReadStreamPromise(entry)) {
    room.bytes -= chunk.length;
    bytes += chunk.length;
    if (room.bytes < 0) throw tooLarge(limits);
    if (isLink(entry) && bytes > LONGEST_LINK) throw refusal(`the link ${name} is too long`);
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32 || bytes !== entry.uncompressedSize) throw refusal(`${name} is damaged`, DAMAGED);
}

/** Links come after every file and folder, so that nothing is ever written through one. */
async function makeLinks(folder: string, links: Map<string, string>): Promise<void> {
  const leadsOut = (path: string): UserError =>
    refusal(`the link ${plainText(relative(folder, path))} leads outside its folder`);
  for (const [path, target] of links) {
    if (isAbsolute(target) || !isInside(folder, resolve(dirname(path), target))) throw leadsOut(path);
    await symlink(target, path);
  }
  // Links that each look harmless can lead out together. One that leads nowhere cannot be checked, so it goes.
  const root = await realpath(folder);
  for (const path of links.keys()) {
    const end = await realpath(path).catch(ignore);
    if (end === undefined) await rm(path);
    else if (!isInside(root, end)) throw leadsOut(path);
  }
}

function modeOf(entry: Entry): number {
  return entry.externalFileAttributes >>> 16;
}

function isFolder(entry: Entry): boolean {
  return entry.fileName.endsWith('/');
}

function isLink(entry: Entry): boolean {
  return (modeOf(entry) & 0o170000) === 0o120000;
}

function explain(error: unknown): UserError {
  if (error instanceof UserError) return error;
  const message = plainText(messageOf(error));
  const outside = /^(?:absolute path|invalid relative path): (.*)/.exec(message)?.[1];
  if (outside) return refusal(`the path ${outside} lies outside its folder`);
  const code = systemCode(error) ?? '';
  if (['EEXIST', 'ENOTDIR', 'EISDIR'].includes(code)) return refusal('two of its entries have the same path');
  if (code === 'ENOSPC') return refusal('the disk is full', 'Free some space, then try again.');
  return refusal(`it cannot be unpacked (${message})`, DAMAGED);
}
