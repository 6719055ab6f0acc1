import { UserError } from '../errors.ts';
import { deviceSecrets, readSecrets, serverSecrets, signInSecret, writeSecrets } from '../secrets/secret-names.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import {
  type ServerOptions,
  type ServerSettings,
  type ServerSource,
  type Settings,
  serverOptions,
} from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { toolChoicesIn } from '../settings/tool-choices.ts';
import { atMost, ignore, inTurn } from '../waiting.ts';
import { checkNewId, checkSource } from './check-server.ts';
import { checkSettings, familyOf, isFamily, manifestOf, splitSecrets } from './manifests.ts';
import { moveSecrets } from './move-secrets.ts';
import { placeholdersIn } from './placeholders.ts';
import type { Server } from './server.ts';
import type { Servers } from './servers.ts';
import { checkWatch } from './watching/targets.ts';

/** How long a change waits to report on the server. A slower one goes on starting. */
const TRY_OUT_MS = 5000;

export interface ServerChange {
  source?: ServerSource;
  options?: Partial<ServerOptions>;
  /** Values to set. Null removes a secret, and one that is left out is kept. */
  secrets?: Record<string, string | null>;
}

/** Adds, changes and removes servers, keeping settings and secrets in step. Each change is saved before it is tried. */
export class ServerEditor {
  readonly #settings: SettingsStore;
  readonly #secrets: SecretStore;
  readonly #servers: Servers;
  readonly #inTurn = inTurn();

  constructor(parts: { settings: SettingsStore; secrets: SecretStore; servers: Servers }) {
    this.#settings = parts.settings;
    this.#secrets = parts.secrets;
    this.#servers = parts.servers;
  }

  async add(...server: Parameters<ServerEditor['save']>): Promise<Server> {
    await this.save(...server);
    return this.#tryOut(server[0]);
  }

  /** Adds a server without waiting for its first start. */
  async save(
    id: string,
    given: ServerSource,
    givenSecrets: Record<string, string>,
    options: Partial<ServerOptions> = {},
  ): Promise<void> {
    await this.#inTurn(async () => {
      checkNewId(id, given, this.#settings.current.servers);
      checkWatch(options.watch ?? [], given);
      const { source, secrets } = prepare(given, givenSecrets);
      try {
        await writeSecrets(this.#secrets, serverSecrets(id), secrets);
        this.#settings.update(({ servers }) =>
          servers.push({ id, source, secrets: Object.keys(secrets), ...serverOptions.parse(options) }),
        );
      } catch (error) {
        await this.#secrets.delete((name) => name.startsWith(serverSecrets(id))).catch(ignore);
        throw error;
      }
    });
  }

  async change(id: string, change: ServerChange): Promise<Server> {
    const isRelaunch = change.source !== undefined || Object.keys(change.secrets ?? {}).length > 0;
    await this.#inTurn(async () => {
      const server = this.#servers.get(id);
      const added = change.options?.watch?.filter((path) => !server.settings.watch.includes(path));
      checkWatch(added ?? [], change.source ?? server.settings.source);
      const launch = isRelaunch ? await this.#saveSecrets(server.settings, change) : undefined;
      this.#edit(id, (settings) => Object.assign(settings, launch, change.options));
      if (!launch) return;
      const prefix = serverSecrets(id);
      await this.#secrets.delete(
        (name) => name.startsWith(prefix) && !launch.secrets.includes(name.slice(prefix.length)),
      );
      await server.stop('was changed');
    });
    await this.#servers.applied();
    const server = this.#servers.get(id);
    return isRelaunch || server.state === 'starting' ? this.#tryOut(id) : server;
  }

  /** A second instance with the same settings and secrets. It does not share a sign-in. */
  async duplicate(id: string, newId: string): Promise<Server> {
    const { settings } = this.#servers.get(id);
    const secrets = await readSecrets(this.#secrets, serverSecrets(id), settings.secrets);
    return this.add(newId, settings.source, secrets, serverOptions.parse(settings));
  }

  async restart(id: string): Promise<Server> {
    const server = this.#servers.get(id);
    if (!server.settings.enabled)
      throw new UserError('SWITCHED_OFF', `Server "${id}" is switched off.`, `Run "patchbay enable ${id}".`);
    await server.stop('was restarted');
    return this.#tryOut(id);
  }

  /** Removing a family's server removes its devices. */
  remove(id: string): Promise<void> {
    return this.#inTurn(async () => {
      const owns = (device: Settings['devices'][number]): boolean => familyOf(device) === id;
      this.#servers.get(id);
      const prefixes = [serverSecrets(id), ...this.#settings.current.devices.filter(owns).map(deviceSecrets)];
      this.#settings.update((draft) => {
        draft.servers = draft.servers.filter((server) => server.id !== id);
        draft.devices = draft.devices.filter((device) => !owns(device));
      });
      await this.#servers.applied();
      await this.#secrets.delete(
        (name) => name === signInSecret(id) || prefixes.some((prefix) => name.startsWith(prefix)),
      );
    });
  }

  /** `tools` are under their servers' own names. */
  switchTools(tools: { server: string; tool: string }[], enabled: boolean): void {
    this.#settings.update((draft) => {
      for (const [id, own] of Map.groupBy(tools, ({ server }) => server)) {
        const server = toolChoicesIn(draft, id);
        const named = new Set(own.map(({ tool }) => tool));
        server.disabledTools = [...server.disabledTools.filter((name) => !named.has(name)), ...(enabled ? [] : named)];
        if (enabled && server.onlyTools) server.onlyTools = [...new Set([...server.onlyTools, ...named])];
      }
    });
  }

  async #saveSecrets(
    before: ServerSettings,
    change: ServerChange,
  ): Promise<Pick<ServerSettings, 'source' | 'secrets'>> {
    if (isFamily(before) && change.source?.type !== 'bundled') {
      throw new UserError(
        'FAMILY_ID',
        `Server "${before.id}" is set up through its devices.`,
        'Use "patchbay pair" and "patchbay unpair".',
      );
    }
    const prefix = serverSecrets(before.id);
    const given = Object.entries(change.secrets ?? {});
    // A secret that lost its placeholder would otherwise be passed on as a variable or a header.
    const stillPlaced = placeholdersIn(change.source ?? before.source);
    const unplaced = placeholdersIn(before.source).filter((key) => !stillPlaced.includes(key));
    const kept = await readSecrets(
      this.#secrets,
      prefix,
      before.secrets.filter((key) => !given.some(([name]) => name === key) && !unplaced.includes(key)),
    );
    const fresh = Object.fromEntries(given.filter((entry): entry is [string, string] => entry[1] !== null));
    const { source, secrets } = prepare(change.source ?? before.source, { ...kept, ...fresh });
    await writeSecrets(
      this.#secrets,
      prefix,
      Object.fromEntries(Object.entries(secrets).filter(([key, value]) => kept[key] !== value)),
    );
    return { source, secrets: Object.keys(secrets) };
  }

  #edit(id: string, change: (server: ServerSettings) => unknown): void {
    this.#settings.update(({ servers }) => servers.filter((server) => server.id === id).map(change));
  }

  async #tryOut(id: string): Promise<Server> {
    const server = this.#servers.get(id);
    if (server.settings.enabled) await atMost(TRY_OUT_MS, server.tryOut());
    return server;
  }
}

/** Checks a server, and moves out of its settings what its manifest marks as secret, or what looks like one. */
export function prepare(
  source: ServerSource,
  secrets: Record<string, string>,
): { source: ServerSource; secrets: Record<string, string> } {
  if (source.type !== 'bundled') {
    const moved = moveSecrets(source, secrets);
    checkSource(moved.source, moved.secrets);
    return moved;
  }
  checkSource(source, secrets);
  const schema = manifestOf(source.kind).settings;
  const split = splitSecrets(schema, checkSettings(schema, { ...source.settings, ...secrets }));
  return { source: { ...source, settings: split.plain }, secrets: split.secrets };
}
