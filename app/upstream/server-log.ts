import { EventEmitter } from 'node:events';
import { rmSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { appendRotating, lastLines, ROTATE_AT_BYTES } from '../monitoring/rotating-file.ts';
import type { Mask } from '../secrets/mask.ts';
import { coalesced } from '../waiting.ts';

const KEPT_LINES = 500;
const LONGEST_LINE = 4000;

/** A server's stderr and stray stdout, masked. About 2 MiB is kept, in two files. */
export class ServerLog extends EventEmitter<{ lines: [string[]] }> {
  readonly path: string;
  readonly #mask: Mask;
  readonly #flushSoon = coalesced(100, () => this.flush());
  #unsaved: string[] = [];
  #unsavedBytes = 0;
  #linesOfLastStart = 0;
  #hasJustStarted = false;

  constructor(path: string, mask: Mask) {
    super();
    this.setMaxListeners(0);
    this.path = path;
    this.#mask = mask;
  }

  add(line: string): void {
    const text = stripVTControlCharacters(this.#mask.start(line, LONGEST_LINE));
    this.#linesOfLastStart = this.#hasJustStarted ? 1 : this.#linesOfLastStart + 1;
    this.#hasJustStarted = false;
    this.#unsaved.push(text);
    this.#unsavedBytes += text.length;
    if (this.#unsavedBytes > ROTATE_AT_BYTES / 4) this.flush();
    else this.#flushSoon();
  }

  /** The last lines, from this run of the hub or an earlier one. */
  tail(count = KEPT_LINES): string[] {
    this.flush();
    return lastLines(this.path, count);
  }

  markStart(): void {
    this.#hasJustStarted = true;
  }

  /** The last lines of the latest process that wrote any, since one that fails says the same at each start. */
  lastWords(count: number): string[] {
    return this.#linesOfLastStart > 0 ? this.tail(Math.min(count, this.#linesOfLastStart)) : [];
  }

  flush(): void {
    const lines = this.#unsaved;
    if (lines.length === 0) return;
    this.#unsaved = [];
    this.#unsavedBytes = 0;
    appendRotating(this.path, `${lines.join('\n')}\n`);
    this.emit('lines', lines.slice(-KEPT_LINES));
  }

  delete(): void {
    this.#unsaved = [];
    for (const path of [this.path, `${this.path}.1`]) rmSync(path, { force: true });
  }
}
