import { EventEmitter } from 'node:events';
import type { Home } from '../../home/home.ts';
import type { SecretStore } from '../../secrets/secret-store.ts';
import type { Provider } from '../../upstream/provider.ts';
import type { Servers } from '../../upstream/servers.ts';
import { coalesced } from '../../waiting.ts';
import { entriesOf, type UnnamedEntry, withNames } from './entries.ts';
import { Pins } from './pins.ts';
import type { SeenUris } from './resource-routes.ts';
import { type ToolEntry, View } from './view.ts';

const ANNOUNCE_AFTER_MS = 50;

/** The tools, prompts and resources of all servers, worked out from their saved lists when first asked for. */
export class Inventory extends EventEmitter<{ change: [] }> {
  /** Grows whenever the inventory may have changed. */
  revision = 0;
  readonly #servers: Servers;
  readonly #own: Provider[] = [];
  readonly #pins: Pins;
  /** Each server's tools, with the lists and settings that they were worked out from. */
  readonly #entries = new WeakMap<Provider, Pick<Provider, 'listing' | 'settings'> & { entries: UnnamedEntry[] }>();
  readonly #seen: SeenUris = new Map();
  readonly #views = new Map<string | undefined, View>();
  readonly #announce = coalesced(ANNOUNCE_AFTER_MS, () => this.emit('change'));
  #tools: ToolEntry[] | undefined;

  constructor({ servers, home, secrets }: { servers: Servers; home: Home; secrets: SecretStore }) {
    super();
    this.#servers = servers;
    this.#pins = new Pins(home.pins, secrets.mask);
    servers.on('listing', () => this.#outdate());
    servers.on('removed', (server) => this.#pins.delete(server));
  }

  /** Adds tools that the hub answers itself, or takes up their new list. They come after the person's servers. */
  offer(own: Provider): void {
    if (!this.#own.includes(own)) this.#own.push(own);
    this.#outdate();
  }

  has(id: string): boolean {
    return this.#serversIn(id).length > 0;
  }

  /** Every tool, offered or not. */
  tools(): ToolEntry[] {
    this.#tools ??= withNames(this.#serversIn(undefined).flatMap((server) => this.#entriesOf(server)));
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

  /** What is missing may have been announced a moment ago. */
  async find<T>(only: string | undefined, find: (view: View) => T | undefined): Promise<T | undefined> {
    return find(this.view(only)) ?? find(await this.settledView(only));
  }

  /** Takes these tools' definitions as they are now to be the accepted ones. */
  accept(tools: ToolEntry[]): void {
    for (const [server, own] of Map.groupBy(tools, ({ server }) => server)) {
      this.#pins.accept(
        server,
        own.flatMap(({ review }) => review ?? []),
      );
      this.#entries.delete(server);
      this.#outdate();
    }
  }

  #outdate(): void {
    this.#tools = undefined;
    this.#views.clear();
    this.revision++;
    this.#announce();
  }

  #serversIn(only: string | undefined): Provider[] {
    return [...this.#servers.all(), ...this.#own].filter(({ id }) => only === undefined || id === only);
  }

  #entriesOf(server: Provider): UnnamedEntry[] {
    const { listing, settings } = server;
    const known = this.#entries.get(server);
    if (known?.listing === listing && known.settings === settings) return known.entries;
    const entries = entriesOf(server, this.#pins.check(server));
    this.#entries.set(server, { listing, settings, entries });
    return entries;
  }
}
