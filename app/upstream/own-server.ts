import { isDeepStrictEqual } from 'node:util';
import { ErrorCode, methodNotFound, type Params, type Result, RpcError } from '../protocol/messages.ts';
import { type ServerSettings, serverOptions } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import type { Caller } from './caller.ts';
import { emptyListing, type Listing } from './listing.ts';
import type { Provider } from './provider.ts';

export interface OwnTool {
  definition: Listing['tools'][number];
  call(args: unknown, caller: Caller): Promise<Result>;
}

/** Tools that the hub answers itself. To clients, rules and the log they are one more server, which is always on. */
export class OwnServer implements Provider {
  readonly id: string;
  listing: Listing;
  readonly restarts = 0;
  settings: ServerSettings;
  #tools: OwnTool[] = [];
  readonly #beforeListing: (() => void) | undefined;

  constructor(id: string, tools: OwnTool[], store: SettingsStore, beforeListing?: () => void) {
    this.id = id;
    this.#beforeListing = beforeListing;
    this.listing = emptyListing(id);
    this.replace(tools);
    this.settings = settingsOf(id, store);
    // First, so that the inventory never works from the earlier ones.
    store.prependListener('change', () => {
      const settings = settingsOf(id, store);
      if (!isDeepStrictEqual(settings, this.settings)) this.settings = settings;
    });
  }

  /** The inventory must then be offered it again. */
  replace(tools: OwnTool[]): void {
    this.#tools = tools;
    this.listing = { ...this.listing, tools: tools.map(({ definition }) => definition) };
  }

  settled(): undefined {
    this.#beforeListing?.();
    return undefined;
  }

  async request(method: string, { name, arguments: args }: Params, caller: Caller): Promise<Result> {
    if (method !== 'tools/call') throw methodNotFound(method);
    const tool = this.#tools.find(({ definition }) => definition.name === name);
    if (!tool) throw new RpcError(ErrorCode.invalidParams, `Unknown tool: ${name}`);
    return tool.call(args, caller);
  }

  watch(): never {
    throw methodNotFound('resources/subscribe');
  }
}

function settingsOf(id: string, { current: { servers, ownServers } }: SettingsStore): ServerSettings {
  return {
    id,
    source: { type: 'bundled', kind: id, settings: {} },
    secrets: [],
    ...serverOptions.parse(ownServers.find((own) => own.id === id) ?? {}),
    // These tools carry arguments that are meant for any server.
    logPayloads: servers.every((server) => server.logPayloads),
  };
}
