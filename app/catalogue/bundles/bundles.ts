import { createHash, randomBytes } from 'node:crypto';
import { chmod, mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { decodeText } from '../../../servers/kit/files/decode-text.ts';
import { UserError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import type { SettingsStore } from '../../settings/settings-store.ts';
import type { Servers } from '../../upstream/servers.ts';
import { ignore, inTurn } from '../../waiting.ts';
import { plainText } from '../foreign-form.ts';
import { locate } from '../needs.ts';
import type { Offer } from '../offer.ts';
import { bundleOffer } from './bundle-offer.ts';
import { readManifest } from './manifest.ts';
import { refusal } from './refusal.ts';
import { tooLarge, unpack } from './unpack.ts';

/** For a form that nobody finishes or cancels, as when its page is closed. */
const OPEN_MS = 3600_000;
const MANIFEST_BYTES = 4 * 1024 * 1024;
const ID_IN_PATH = /bundles[\\/]+([0-9a-f]{16})/g;

export type BundleBytes = AsyncIterable<Uint8Array>;

/**
 * Unpacked bundles. One that is open waits in "opened" for its form. One that was added has a folder of its own, for
 * as long as any server names that folder.
 */
export class Bundles {
  readonly #folder: string;
  readonly #waiting: string;
  readonly #settings: SettingsStore;
  readonly #servers: Servers;
  readonly #open = new Map<string, Offer>();
  readonly #inTurn = inTurn();
  #inUse = new Set<string>();

  constructor(folder: string, parts: { settings: SettingsStore; servers: Servers }) {
    this.#folder = folder;
    this.#waiting = join(folder, 'opened');
    this.#settings = parts.settings;
    this.#servers = parts.servers;
  }

  /** Call it after the servers have started, so that a removed server is stopped before its files go. */
  start(): void {
    this.#follow();
    this.#settings.on('change', this.#follow);
    void this.#remove(this.#waiting);
  }

  async stop(): Promise<void> {
    this.#settings.off('change', this.#follow);
    await this.#remove(this.#waiting);
  }

  /** Checks and unpacks a bundle, and gives its id. One that is refused leaves nothing behind. */
  async open(bytes: BundleBytes, sha256?: string, signal?: AbortSignal): Promise<string> {
    const id = randomBytes(8).toString('hex');
    const unpacked = join(this.#waiting, id);
    const archive = `${unpacked}.zip`;
    await this.#inTurn(() => mkdir(this.#waiting, { recursive: true, mode: 0o700 }));
    try {
      const hash = await receive(bytes, archive);
      if (sha256 !== undefined && sha256.toLowerCase() !== hash)
        throw refusal(`its SHA-256 hash is ${hash}, not ${sha256}`, 'It was changed or damaged. Download it again.');
      await unpack(archive, unpacked, { signal });
      const offer = await readOffer(unpacked, join(this.#folder, id));
      signal?.throwIfAborted();
      this.#open.set(id, offer);
      setTimeout(() => void this.discard(id), OPEN_MS).unref();
      return id;
    } catch (error) {
      await this.#remove(unpacked);
      throw error;
    } finally {
      await this.#remove(archive);
    }
  }

  offer(id: string): Offer {
    const offer = this.#open.get(id);
    if (offer) return offer;
    throw new UserError('BUNDLE_NOT_OPEN', 'That bundle is no longer open.', 'Choose its file again.');
  }

  async discard(id: string): Promise<void> {
    if (this.#open.delete(id)) await this.#remove(join(this.#waiting, id));
  }

  /** Moves the files into place for `save`. If that fails, the bundle is open as before. */
  keep(id: string, save: () => Promise<void>): Promise<void> {
    const [from, to] = [join(this.#waiting, id), join(this.#folder, id)];
    return this.#inTurn(async () => {
      this.offer(id);
      await rename(from, to);
      try {
        await save();
        this.#open.delete(id);
      } catch (error) {
        await rename(to, from);
        throw error;
      }
    });
  }

  readonly #follow = (): void => {
    const before = this.#inUse;
    const sources = JSON.stringify(this.#settings.current.servers.map(({ source }) => source));
    this.#inUse = new Set(sources.matchAll(ID_IN_PATH).map(([, id]) => id as string));
    for (const id of before.difference(this.#inUse)) {
      void this.#servers.applied().then(() => (this.#inUse.has(id) ? undefined : this.#remove(join(this.#folder, id))));
    }
  };

  #remove(path: string): Promise<void> {
    return this.#inTurn(() => rm(path, { recursive: true, force: true, maxRetries: 5 }).catch(ignore));
  }
}

/** Saves a copy, so that what is unpacked is what was hashed. Gives its SHA-256. */
async function receive(bytes: BundleBytes, archive: string): Promise<string> {
  const hash = createHash('sha256');
  let size = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of bytes) {
      size += chunk.length;
      if (size > LIMITS.bundleBytes) throw tooLarge(LIMITS);
      hash.update(chunk);
      yield chunk;
    }
  }
  await writeFile(archive, counted(), { mode: 0o600 });
  return hash.digest('hex');
}

async function readOffer(unpacked: string, folder: string): Promise<Offer> {
  const path = join(unpacked, 'manifest.json');
  const found = await stat(path).catch(ignore);
  if (!found?.isFile()) throw refusal('it has no manifest.json at its top', 'Choose a .mcpb file.');
  if (found.size > MANIFEST_BYTES) throw refusal('its manifest.json is larger than 4 MiB');
  const manifest = readManifest(decodeText(await readFile(path), "The bundle's manifest.json"));
  const python = !(await locate('python')) && (await locate('python3')) ? 'python3' : undefined;
  const offer = bundleOffer(manifest, { folder, homeFolder: homedir(), platform: process.platform, python });
  if (offer.ownProgram) {
    // An archive made on Windows has no modes.
    await chmod(join(unpacked, offer.ownProgram), 0o700).catch(() => {
      throw refusal(`it does not hold its program, ${plainText(offer.ownProgram ?? '')}`);
    });
  }
  return offer;
}
