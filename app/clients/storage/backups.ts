import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { messageOf, systemCode, UserError } from '../../errors.ts';

const MAX_BACKUPS = 10;

/** Owner-only copies of one config file: the first that was made, and the latest. */
export class Backups {
  readonly #file: string;
  readonly #folder: string;

  constructor(clientFolder: string, file: string) {
    this.#file = file;
    // A client can have several files of one name.
    this.#folder = join(clientFolder, createHash('sha256').update(file).digest('hex').slice(0, 8));
  }

  /** Returns the path of the copy. */
  async save(bytes: Buffer): Promise<string> {
    try {
      await mkdir(this.#folder, { recursive: true, mode: 0o700 });
      const earlier = await this.newestFirst();
      const [newest] = earlier;
      if (newest && bytes.equals(await readFile(newest))) return newest;
      const path = await this.#write(newest ? numberOf(newest) + 1 : 1, bytes);
      await Promise.all(earlier.slice(MAX_BACKUPS - 2, -1).map((old) => rm(old, { force: true })));
      return path;
    } catch (error) {
      throw new UserError(
        'BACKUP_FAILED',
        `${this.#file} was left as it is, because it could not be backed up (${messageOf(error)}).`,
        `Check that ${this.#folder} can be written and that its disk has room, then try again.`,
        { cause: error },
      );
    }
  }

  async newestFirst(): Promise<string[]> {
    const names = await readdir(this.#folder).catch(() => []);
    return names
      .filter((name) => /^\d+-/.test(name))
      .sort((a, b) => numberOf(b) - numberOf(a))
      .map((name) => join(this.#folder, name));
  }

  /** Numbered, not dated, so that the order survives a change of the clock. */
  async #write(number: number, bytes: Buffer): Promise<string> {
    const path = join(this.#folder, `${String(number).padStart(4, '0')}-${basename(this.#file)}`);
    try {
      await writeFile(path, bytes, { flag: 'wx', mode: 0o600, flush: true });
      return path;
    } catch (error) {
      if (systemCode(error) === 'EEXIST') return this.#write(number + 1, bytes);
      await rm(path, { force: true });
      throw error;
    }
  }
}

function numberOf(path: string): number {
  return Number.parseInt(basename(path), 10);
}
