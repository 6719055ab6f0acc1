import { messageOf } from '../errors.ts';
import type { ClientAdapter } from './adapters/adapter.ts';
import { adapterFor, adapters } from './adapters/all.ts';
import { ClientConfig, type ConfigStatus, type PreparedChange } from './client-config.ts';
import type { LaunchEntry } from './entry.ts';
import { existing, type Machine } from './machine.ts';
import type { FileChange } from './storage/config-file.ts';

export type { LaunchEntry, Machine };

export interface ClientStatus {
  id: string;
  name: string;
  presence: 'found' | 'settings-only' | 'not-found';
  state: 'installed' | 'not-installed' | 'needs-repair' | 'unreadable';
  /** The config files that an install edits or creates. */
  files: string[];
  /** What is wrong and what to do about it. It can be set in any state. */
  problem: string | null;
  restartHint: string;
}

export interface ConfigChange {
  id: string;
  name: string;
  changed: boolean;
  files: FileChange[];
  /** What to do next. */
  notes: string[];
}

export interface ClientsOptions {
  machine: Machine;
  backupsFolder: string;
  entryFor(clientId: string): LaunchEntry;
}

/** Finds AI clients, and puts Patchbay's entry into their configs or takes it out. */
export class Clients {
  readonly #options: ClientsOptions;
  #lastChange: Promise<unknown> = Promise.resolve();

  constructor(options: ClientsOptions) {
    this.#options = options;
  }

  /** A client whose config cannot be read is listed with the reason. */
  list(): Promise<ClientStatus[]> {
    return Promise.all(adapters.slice(0, 2).map((client) => this.#status(client)));
  }

  async install(id: string): Promise<ConfigChange> {
    const client = adapterFor(id);
    const entry = this.#options.entryFor(client.id);
    return this.#inTurn(async () => {
      const { presence, configs } = await this.#locate(client);
      const { files, notes } = await saveAll(configs.map((config) => config.prepareInstall(entry)));
      const nextStep =
        presence === 'not-found'
          ? `${client.name} was not found on this computer. Its config was created, ready for when it is installed.`
          : client.restartHint;
      return describeChange(client, files, notes, nextStep);
    });
  }

  async uninstall(id: string): Promise<ConfigChange> {
    const client = adapterFor(id);
    return this.#inTurn(async () => {
      const { configs } = await this.#locate(client);
      const { files, notes } = await saveAll(configs.map((config) => config.prepareUninstall()));
      return describeChange(client, files, notes, client.restartHint);
    });
  }

  #inTurn(change: () => Promise<ConfigChange>): Promise<ConfigChange> {
    const result = this.#lastChange.then(change);
    this.#lastChange = result.catch(() => {});
    return result;
  }

  async #status(client: ClientAdapter): Promise<ClientStatus> {
    const { id, name, restartHint } = client;
    const { presence, configs } = await this.#locate(client);
    const { state, problem } = await this.#entryStatus(client, configs).catch((error: unknown) => ({
      state: 'unreadable' as const,
      problem: messageOf(error),
    }));
    return { id, name, presence, state, files: configs.map(({ path }) => path), problem, restartHint };
  }

  async #entryStatus(client: ClientAdapter, configs: ClientConfig[]): Promise<ConfigStatus> {
    const wanted = (): LaunchEntry => this.#options.entryFor(client.id);
    const statuses = await Promise.all(configs.map((config) => config.status(wanted)));
    const broken = statuses.find(({ state }) => state === 'needs-repair');
    if (broken) return broken;

    const problem = statuses.find((status) => status.problem)?.problem ?? null;
    const lacking = configs.filter((_, index) => statuses[index]?.state === 'not-installed').map(({ path }) => path);
    if (lacking.length === 0) return { state: 'installed', problem };
    if (lacking.length === configs.length) return { state: 'not-installed', problem };
    return {
      state: 'needs-repair',
      problem: `The entry is missing from ${lacking.join(' and ')}. Install again to add it.`,
    };
  }

  async #locate(client: ClientAdapter): Promise<{ presence: ClientStatus['presence']; configs: ClientConfig[] }> {
    const { machine, backupsFolder } = this.#options;
    const { files, app, settings } = await client.locate(machine);
    const configs = files
      .filter(({ use }) => use === 'install')
      .map(({ path }) => new ClientConfig(client, path, backupsFolder));
    if ((await existing(app)).length > 0) return { presence: 'found', configs };
    return { presence: (await existing(settings)).length > 0 ? 'settings-only' : 'not-found', configs };
  }
}

/** Saves nothing unless every file can be edited. */
async function saveAll(preparing: Promise<PreparedChange>[]): Promise<{ files: FileChange[]; notes: string[] }> {
  const saved = [];
  for (const save of await Promise.all(preparing)) saved.push(await save());
  return { files: saved.map(({ file }) => file), notes: saved.flatMap(({ notes }) => notes) };
}

function describeChange(client: ClientAdapter, files: FileChange[], notes: string[], nextStep: string): ConfigChange {
  const changed = files.some((file) => file.changed);
  return { id: client.id, name: client.name, changed, files, notes: changed ? [...notes, nextStep] : notes };
}
