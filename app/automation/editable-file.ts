import { EventEmitter } from 'node:events';
import type { z } from 'zod';
import { describeIssues, readText, readVersioned, writeJson } from '../../servers/kit/files/json-file.ts';
import { messageOf, UserError } from '../errors.ts';
import { log } from '../log.ts';

interface Format<File> {
  schema: z.ZodType<File>;
  /** What a missing file holds. */
  empty: File;
  /** What it means to the person that the file cannot be read. */
  consequence: string;
}

/** A versioned file that a person may edit by hand. One that cannot be read is never replaced, and stops nothing else. */
export class EditableFile<File extends { version: number }> extends EventEmitter<{ change: [] }> {
  readonly #path: string;
  readonly #format: Format<File>;
  #file: File;
  /** As it was last read or written. Any other text was edited by hand. */
  #text: string | undefined;
  #unreadable: unknown;
  #unwritable: unknown;

  constructor(path: string, format: Format<File>) {
    super();
    this.#path = path;
    this.#format = format;
    this.#file = format.empty;
    this.refresh();
  }

  get problem(): string | undefined {
    if (this.#unreadable) return `${this.#format.consequence} ${messageOf(this.#unreadable)}`;
    return this.#unwritable ? messageOf(this.#unwritable) : undefined;
  }

  /** Takes up an edit made by hand, or a file that was mended. */
  refresh(): void {
    const { schema, empty } = this.#format;
    const [file, problem] = [this.#file, this.problem];
    try {
      const text = readText(this.#path);
      if (text !== this.#text) this.#file = readVersioned(this.#path, empty.version, schema) ?? empty;
      this.#text = text;
      this.#unreadable = undefined;
    } catch (error) {
      this.#unreadable = error;
    }
    if (this.problem && this.problem !== problem) log.warn(this.problem);
    if (this.#file !== file || this.problem !== problem) this.emit('change');
  }

  /** Empty while the file cannot be read. */
  protected get known(): File {
    return this.#unreadable ? this.#format.empty : this.#file;
  }

  /** As the file has it now. Throws if it cannot be read. */
  protected load(): File {
    this.refresh();
    if (this.#unreadable) throw this.#unreadable;
    return this.#file;
  }

  /** Saves a change before it takes effect. */
  protected save(change: (file: File) => File): void {
    const checked = this.#format.schema.safeParse(change(this.load()));
    if (!checked.success) {
      const reason = `That cannot be saved: ${describeIssues(checked.error)}.`;
      throw new UserError('BAD_INPUT', reason, 'Correct it and try again.');
    }
    this.#write(checked.data);
    this.#file = checked.data;
    this.emit('change');
  }

  /** A change that holds at once, even if it cannot be saved. */
  protected keep(change: (file: File) => File): void {
    this.refresh();
    this.#file = change(this.#file);
    try {
      if (!this.#unreadable) this.#write(this.#file);
    } catch (error) {
      this.#unwritable = error;
    }
    this.emit('change');
  }

  #write(file: File): void {
    writeJson(this.#path, file);
    this.#text = readText(this.#path);
    this.#unwritable = undefined;
  }
}
