import { z } from 'zod';
import { readVersioned, writeJson } from '../../servers/kit/files/json-file.ts';
import { expectations } from '../check/suite/expectations.ts';
import { UserError } from '../errors.ts';

const VERSION = 1;

export const savedRequest = z.object({
  name: z.string().trim().min(1).max(100),
  tool: z.string().min(1),
  arguments: z.record(z.string(), z.unknown()),
  /** Makes it a test. */
  expect: expectations.optional(),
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

  get(name: string): SavedRequest {
    const found = this.list().find((request) => request.name === name);
    if (found) return found;
    throw new UserError('UNKNOWN_REQUEST', `There is no saved request "${name}".`, 'See "patchbay requests".');
  }

  /** Takes the place of one of the same name, since tests run in this order. */
  save(request: SavedRequest): void {
    this.#write([...new Map([...this.list(), request].map((each) => [each.name, each])).values()]);
  }

  delete(name: string): void {
    this.get(name);
    this.#write(this.list().filter((request) => request.name !== name));
  }

  #write(requests: SavedRequest[]): void {
    writeJson(this.#path, { version: VERSION, requests });
  }
}
