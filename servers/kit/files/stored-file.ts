import { dirname } from 'node:path';
import type { z } from 'zod';
import { makeFolder, readVersioned, writeJson } from './json-file.ts';

/** A versioned JSON file in a server's data folder. One that is damaged or too new is an error, and is never replaced. */
export class StoredFile<Schema extends z.ZodObject> {
  readonly #path: string;
  readonly #version: number;
  readonly #schema: Schema;

  /** Every field of `schema` needs a default, which is what a missing file holds. */
  constructor(path: string, version: number, schema: Schema) {
    this.#path = path;
    this.#version = version;
    this.#schema = schema;
  }

  read(): z.output<Schema> {
    return readVersioned(this.#path, this.#version, this.#schema) ?? this.#schema.parse({});
  }

  /** Reads the file afresh, lets `change` edit it, and saves it atomically. */
  update(change: (draft: z.output<Schema>) => void): void {
    const draft = this.read();
    change(draft);
    makeFolder(dirname(this.#path));
    writeJson(this.#path, { version: this.#version, ...draft });
  }
}
