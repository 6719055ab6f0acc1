import { EventEmitter } from 'node:events';
import type { Listing } from '../../upstream/listing.ts';
import type { Server } from '../../upstream/server.ts';
import type { Servers } from '../../upstream/servers.ts';
import { coalesced } from '../../waiting.ts';
import { exposedNames } from './names.ts';
import { type RepairedTool, repairTool } from './repair-tool.ts';
import type { SeenUris } from './resource-routes.ts';
import { type ToolEntry, View } from './view.ts';

const ANNOUNCE_AFTER_MS = 50;

/** The tools, prompts and resources of all servers, worked out from their saved lists when first asked for. */
export class Inventory extends EventEmitter<{ change: [] }> {
  /** Grows whenever the inventory may have changed. */
  revision = 0;
  readonly #servers: Servers;
  readonly #repaired = new WeakMap<Listing, RepairedTool[]>();
  readonly #seen: SeenUris = new Map();
  readonly #views = new Map<string | undefined, View>();
  #tools: ToolEntry[] | undefined;

  constructor(servers: Servers) {
    super();
    this.#servers = servers;
    const announce = coalesced(ANNOUNCE_AFTER_MS, () => this.emit('change'));
    servers.on('listing', () => {
      this.#tools = undefined;
      this.#views.clear();
      this.revision++;
      announce();
    });
  }

  /** Every tool, offered or not. Names are given out among all of them, so that a switch renames nothing. */
  tools(): ToolEntry[] {
    if (this.#tools) return this.#tools;
    const all = this.#servers.all().flatMap((server) => {
      const disabled = new Set(server.settings.disabledTools);
      const only = server.settings.onlyTools && new Set(server.settings.onlyTools);
      return this.#repair(server.listing).map((tool) => ({
        ...tool,
        server,
        enabled: !disabled.has(tool.definition.name) && (!only || only.has(tool.definition.name)),
      }));
    });
    const names = exposedNames(all.map(({ server, definition }) => ({ server: server.id, name: definition.name })));
    this.#tools = all.map((entry, index) => ({ ...entry, name: names[index] as string }));
    return this.#tools;
  }

  /** With `only`, that server under its own names. */
  view(only?: string): View {
    let view = this.#views.get(only);
    if (!view) {
      const tools = this.tools().filter(({ server }) => only === undefined || server.id === only);
      view = new View(this.#serversIn(only), tools, only === undefined ? this.#seen : undefined);
      this.#views.set(only, view);
    }
    return view;
  }

  /** The view once lists that are about to arrive have done so. */
  async settledView(only?: string): Promise<View> {
    await Promise.all(this.#serversIn(only).map((server) => server.settled()));
    return this.view(only);
  }

  #serversIn(only: string | undefined): Server[] {
    return this.#servers.all().filter(({ id }) => only === undefined || id === only);
  }

  #repair(listing: Listing): RepairedTool[] {
    const repaired = this.#repaired.get(listing) ?? listing.tools.map(repairTool);
    this.#repaired.set(listing, repaired);
    return repaired;
  }
}
