import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { readDisposable, writeText } from '../files/json-file.ts';
import type { Mask } from '../secrets/mask.ts';
import type { Connection } from './connection.ts';
import { emptyListing, type Listing, listingSchema, readListing } from './listing.ts';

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
  #next: Connection | undefined;
  #isDeleted = false;

  constructor(path: string, fingerprint: string, mask: Mask, changed: () => void) {
    this.#path = path;
    this.#mask = mask;
    this.#changed = changed;
    const saved = readDisposable(path, listingSchema);
    this.isNew = saved?.fingerprint !== fingerprint;
    this.current = saved && !this.isNew ? saved : emptyListing(fingerprint);
    if (this.isNew) this.#save(JSON.stringify(this.current));
  }

  refresh(connection: Connection): Promise<void> {
    this.#next = connection;
    this.reading ??= this.#readUntilSettled();
    return this.reading;
  }

  delete(): void {
    this.#isDeleted = true;
    rmSync(this.#path, { force: true });
  }

  async #readUntilSettled(): Promise<void> {
    try {
      for (let connection = this.#next; connection; connection = this.#next) {
        this.#next = undefined;
        // Only the newest connection's failure counts.
        await this.#read(connection).catch((error) => this.#next || Promise.reject(error));
        if (this.#next) await sleep(BURST_MS);
      }
    } finally {
      this.reading = undefined;
    }
  }

  async #read(connection: Connection): Promise<void> {
    const listing = await readListing(connection, this.current);
    const text = JSON.stringify(listing);
    this.readAt = performance.now();
    if (this.#isDeleted || text === JSON.stringify(this.current)) return;
    this.current = listing;
    // Lists that repeat a secret, say in a resource's URI, stay in memory and are read again at each start.
    if (this.#mask.text(text) === text) this.#save(text);
    else rmSync(this.#path, { force: true });
    this.#changed();
  }

  #save(text: string): void {
    try {
      writeText(this.#path, text);
    } catch (error) {
      // The lists are still served from memory.
      console.error(error);
    }
  }
}
