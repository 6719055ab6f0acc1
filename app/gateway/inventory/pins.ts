import { hash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { readVersioned, writeJson } from '../../../servers/kit/files/json-file.ts';
import { messageOf } from '../../errors.ts';
import { isObject, type JsonObject } from '../../protocol/messages.ts';
import type { Mask } from '../../secrets/mask.ts';
import { hasForeignTools } from '../../upstream/manifests.ts';
import type { Provider } from '../../upstream/provider.ts';

const VERSION = 1;
const SCHEMAS = ['inputSchema', 'outputSchema'];
const PINNED = ['title', 'description', 'annotations', ...SCHEMAS];

const pinSchema = z.object({
  definition: z.custom<JsonObject>(isObject),
  /** Offered, and not yet looked at by the person. */
  isNew: z.boolean().default(false),
});
const fileSchema = z.object({ version: z.literal(VERSION), tools: z.array(pinSchema) });
type Pin = z.output<typeof pinSchema>;

/** A tool that waits for the person to look at it. */
export interface Review {
  kind: 'new' | 'changed';
  /** Absent for a new tool. */
  accepted?: JsonObject;
  current: JsonObject;
  /** Names `current`, so that what is accepted is what was shown. */
  fingerprint: string;
}

export interface PinnedTool {
  /** What clients may see of it. */
  served: JsonObject;
  /** As the server lists it now. */
  live: JsonObject;
  withheld?: string;
  review?: Review;
}

/**
 * The definitions that the person has accepted, for each third-party server. Adding a server accepts its first list.
 * A tool that leaves the list keeps its pin, so that it cannot come back changed.
 */
export class Pins {
  readonly #folder: string;
  readonly #mask: Mask;

  constructor(folder: string, mask: Mask) {
    this.#folder = folder;
    this.#mask = mask;
  }

  check(server: Provider): PinnedTool[] {
    const { listing, settings } = server;
    if (!hasForeignTools(settings) || listing.tools.length === 0)
      return listing.tools.map((live) => ({ served: live, live }));
    try {
      return this.#check(server);
    } catch (error) {
      const withheld = `What was accepted of it is not known. ${messageOf(error)}`;
      return listing.tools.map((live) => ({ served: live, live, withheld }));
    }
  }

  accept(server: Provider, reviews: Review[]): void {
    const pins = this.#read(server) ?? new Map();
    for (const { current } of reviews) pins.set(current.name, { definition: current, isNew: false });
    this.#write(server, pins);
  }

  delete(server: Provider): void {
    rmSync(this.#path(server), { force: true });
  }

  #check(server: Provider): PinnedTool[] {
    const saved = this.#read(server);
    const pins = new Map(saved);
    const { holdNewTools, watch, source } = server.settings;
    // Whoever has its files watched is the one who changes them.
    const isOwnWork = watch.length > 0 && source.type === 'command';
    let wasRepinned = false;
    const tools = server.listing.tools.map((live): PinnedTool => {
      // A pin is a plain file, so it holds no secret that a description repeats.
      const current: JsonObject = { ...this.#mask.value(live), name: live.name };
      const review = (kind: Review['kind'], accepted?: JsonObject): Review => ({
        kind,
        accepted,
        current,
        fingerprint: hash('sha256', JSON.stringify(current)).slice(0, 12),
      });
      if (!pins.has(live.name) && !(saved && holdNewTools))
        pins.set(live.name, { definition: current, isNew: saved !== undefined && !isOwnWork });
      const pin = pins.get(live.name);
      if (!pin)
        return {
          served: live,
          live,
          review: review('new'),
          withheld: "It is new, and this server's new tools are held.",
        };
      const accepted: JsonObject = { ...this.#mask.value(pin.definition), name: live.name };
      const differs = (key: string): boolean => !isDeepStrictEqual(accepted[key], current[key]);
      if (!PINNED.some(differs)) return { served: live, live, review: pin.isNew ? review('new') : undefined };
      if (isOwnWork) {
        pins.set(live.name, { definition: current, isNew: false });
        wasRepinned = true;
        return { served: live, live };
      }
      const withheld = SCHEMAS.some(differs) ? 'Its schema has changed since it was accepted.' : undefined;
      return { served: pin.definition, live, withheld, review: review('changed', accepted) };
    });
    if (wasRepinned || pins.size !== saved?.size) this.#write(server, pins);
    return tools;
  }

  #read(server: Provider): Map<unknown, Pin> | undefined {
    const file = readVersioned(this.#path(server), VERSION, fileSchema);
    return file && new Map(file.tools.map((pin) => [pin.definition.name, pin]));
  }

  #write(server: Provider, pins: Map<unknown, Pin>): void {
    writeJson(this.#path(server), { version: VERSION, tools: [...pins.values()] });
  }

  #path({ id }: Provider): string {
    return join(this.#folder, `${id}.json`);
  }
}
