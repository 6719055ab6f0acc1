import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { readDisposable, writeText } from '../../servers/kit/files/json-file.ts';
import { messageOf } from '../errors.ts';
import { log } from '../log.ts';
import type { Mask } from '../secrets/mask.ts';
import type { Connection } from './connection.ts';
import { emptyListing, type Listing, listingSchema, readListing, withAdditions } from './listing.ts';

/** Turns a burst of change notices into one reading, and bounds a server that never stops sending them. */
const BURST_MS = 25;

/** One server's lists, kept on disk and read again from the server when they may have changed. */
export class SavedListing {
  current: Listing;
  /** True for a server that no hub has tried yet as it is set up now. */
  isNew: boolean;
  /** Settles once a reading that is under way has ended. */
  reading: Promise<void> | undefined;
  readAt = 0;
  readonly #path: string;
  readonly #mask: Mask;
  readonly #changed: () => void;
  #common: Listing;
  /** What each client's own instance shows. It may show less than another, so it only adds, and is not saved. */
  readonly #personal = new Map<Connection, Listing>();
  /** Connections to read from, and whether each is a client's own. */
  readonly #due = new Map<Connection, boolean>();
  #isDeleted = false;

  constructor(path: string, fingerprint: string, mask: Mask, changed: () => void) {
    this.#path = path;
    this.#mask = mask;
    this.#changed = changed;
    const saved = readDisposable(path, listingSchema);
    this.isNew = saved?.fingerprint !== fingerprint;
    this.current = saved && !this.isNew ? saved : emptyListing(fingerprint);
    this.#common = this.current;
    if (this.isNew) this.#save(JSON.stringify(this.current));
  }

  refresh(connection: Connection, isPersonal: boolean): Promise<void> {
    this.#due.set(connection, isPersonal);
    this.reading ??= this.#readUntilSettled();
    return this.reading;
  }

  /** Works out `current`, without what instances that have ended had added. */
  combine(): void {
    for (const connection of this.#personal.keys()) if (connection.channel.ended) this.#personal.delete(connection);
    const listing = [...this.#personal.values()].reduce(withAdditions, this.#common);
    if (isDeepStrictEqual(listing, this.current)) return;
    this.current = listing;
    this.#changed();
  }

  delete(): void {
    this.#isDeleted = true;
    rmSync(this.#path, { force: true });
  }

  async #readUntilSettled(): Promise<void> {
    try {
      for (const [connection, isPersonal] of this.#due) {
        this.#due.delete(connection);
        // Only the newest connection's failure counts.
        await this.#read(connection, isPersonal).catch((error) => this.#due.size > 0 || Promise.reject(error));
        if (this.#due.size > 0) await sleep(BURST_MS);
      }
    } finally {
      this.reading = undefined;
    }
  }

  async #read(connection: Connection, isPersonal: boolean): Promise<void> {
    const listing = await readListing(connection, this.#personal.get(connection) ?? this.#common);
    this.readAt = performance.now();
    if (this.#isDeleted) return;
    if (isPersonal) this.#personal.set(connection, listing);
    else this.#replaceCommon(listing);
    this.combine();
  }

  #replaceCommon(listing: Listing): void {
    const text = JSON.stringify(listing);
    if (text === JSON.stringify(this.#common)) return;
    this.#common = listing;
    // Lists that repeat a secret, say in a resource's URI, stay in memory and are read again at each start.
    if (this.#mask.text(text) === text) this.#save(text);
    else rmSync(this.#path, { force: true });
  }

  #save(text: string): void {
    try {
      writeText(this.#path, text);
    } catch (error) {
      // The lists are still served from memory.
      log.warn(messageOf(error));
    }
  }
}
