import { z } from 'zod';
import { readVersioned, writeJson } from '../../servers/kit/files/json-file.ts';
import { UserError } from '../errors.ts';

const VERSION = 1;

export const savedRequest = z.object({
  name: z.string().trim().min(1).max(100),
  tool: z.string().min(1),
  arguments: z.record(z.string(), z.unknown()),
});
export type SavedRequest = z.output<typeof savedRequest>;

const fileSchema = z.looseObject({ version: z.literal(VERSION), requests: z.array(savedRequest.loose()) });

/** Tool calls that a person keeps under a name, to run again. */
export class SavedRequests {
  readonly #path: string;

  constructor(path: string) {
    this.#path = path;
  }

  list(): SavedRequest[] {
    return readVersioned(this.#path, VERSION, fileSchema)?.requests ?? [];
  }

  /** Replaces one of the same name. */
  save(request: SavedRequest): void {
    this.#write([...this.list().filter(({ name }) => name !== request.name), request]);
  }

  delete(name: string): void {
    const requests = this.list();
    if (!requests.some((request) => request.name === name)) {
      throw new UserError('UNKNOWN_REQUEST', `There is no saved request "${name}".`, 'See "patchbay requests".');
    }
    this.#write(requests.filter((request) => request.name !== name));
  }

  #write(requests: SavedRequest[]): void {
    writeJson(this.#path, { version: VERSION, requests });
  }
}
