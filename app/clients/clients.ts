import { UserError } from '../errors.ts';
import type { Home } from '../home/home.ts';
import type { ClientAdapter, ConfigFile } from './adapters/adapter.ts';
import { adapterFor, adapters } from './adapters/all.ts';
import type { ChangeLog, ChangeRecord, SavedFile } from './change-log.ts';
import { ClientConfig } from './client-config.ts';
import { applyEdits, type ConfigEdit, type ShownChange } from './config-edit.ts';
import type { LaunchEntry } from './entry.ts';
import { holdingEntry, locate, type Presence, projectFolder, targetsAmong } from './locate.ts';
import { existing, type Machine, type Terminal } from './machine.ts';
import { type EntryStatus, entryStatus } from './status.ts';
import { removeNewFolders, undoIn } from './undo.ts';

const LOCAL_PATH_NOTE =
  'The entry names a path on this computer, so it will not work for others who share the project.';

export type Step = 'install' | 'uninstall' | 'undo';

export interface Scope {
  /** Given by a command. Otherwise the login shell's environment counts. */
  terminal?: Terminal;
  /** A project's folder. Otherwise the user's own config is meant. */
  project?: string;
}

export interface ChangeRequest extends Scope {
  /** Only describes the change. */
  dryRun?: boolean;
}

export interface ClientStatus extends EntryStatus {
  id: string;
  name: string;
  project: string | null;
  presence: Presence;
  /** The config files that an install edits or creates. */
  files: string[];
  /** It is installed, and has not connected since. */
  needsRestart: boolean;
  restartHint: string;
  /** The change that an undo would take back. */
  undoes: 'install' | 'uninstall' | null;
}

export interface ConfigChange {
  id: string;
  name: string;
  project: string | null;
  step: Step;
  dryRun: boolean;
  changed: boolean;
  files: ShownChange[];
  /** What to do next. */
  notes: string[];
}

export interface ClientsOptions {
  home: Pick<Home, 'backups'>;
  clientChanges: ChangeLog;
  machineFor(terminal?: Terminal): Promise<Machine>;
  entryFor(clientId: string): LaunchEntry;
}

/** One client, for the user or for one project. */
interface Located {
  client: ClientAdapter;
  presence: Presence;
  configs: ClientConfig[];
  record: ChangeRecord;
}

/** Finds AI clients, and puts Patchbay's entry into their configs or takes it out. */
export class Clients {
  readonly #options: ClientsOptions;
  readonly #log: ChangeLog;
  #lastChange: Promise<unknown> = Promise.resolve();

  constructor(options: ClientsOptions) {
    this.#options = options;
    this.#log = options.clientChanges;
  }

  /** A client whose config cannot be read is listed with the reason. For a project, only those that have such configs. */
  list(scope: Scope = {}): Promise<ClientStatus[]> {
    const listed = adapters.filter((client) => scope.project === undefined || client.projectFiles);
    return Promise.all(listed.map(({ id }) => this.#status(id, scope)));
  }

  async verify(id: string, scope: Scope = {}): Promise<ClientStatus> {
    const status = await this.#status(id, scope);
    const { name, state, problem, files } = status;
    if (state === 'installed') return status;
    if (state === 'not-installed') {
      throw new UserError(
        'NOT_INSTALLED',
        `Patchbay is not in ${files.join(' or ')}.`,
        problem ?? `Install it into ${name}.`,
      );
    }
    throw new UserError('NEEDS_REPAIR', `${name} cannot start Patchbay.`, problem ?? 'Install again.');
  }

  projects(): Promise<string[]> {
    const folders = this.#log.all.flatMap(({ project, installedIn }) =>
      project && installedIn.length > 0 ? project : [],
    );
    return existing([...new Set(folders)].sort());
  }

  install(id: string, request: ChangeRequest = {}): Promise<ConfigChange> {
    return this.#change('install', id, request, async ({ configs }) =>
      (await targetsAmong(configs)).map((config) => ({ config, run: (text) => config.install(text) })),
    );
  }

  uninstall(id: string, request: ChangeRequest = {}): Promise<ConfigChange> {
    return this.#change('uninstall', id, request, async ({ configs }) => {
      const strays = await holdingEntry(configs.filter(({ use }) => use !== 'install'));
      const usual = configs.filter(({ use }) => use === 'install');
      return [...usual, ...strays].map((config) => ({ config, run: (text) => config.uninstall(text) }));
    });
  }

  /** Takes back the last install or uninstall that changed something. */
  undo(id: string, request: ChangeRequest = {}): Promise<ConfigChange> {
    return this.#change('undo', id, request, async ({ client, record: { undo, project } }) => {
      if (!undo) {
        const reason = `There is no change to ${client.name} to undo${project ? ` in ${project}` : ''}.`;
        throw new UserError('NOTHING_TO_UNDO', reason, 'Only the last install or uninstall can be undone, once.');
      }
      return undo.files.map((saved) => {
        const config = this.#config(client, {
          path: saved.path,
          maps: saved.entries.map((keys) => keys.slice(0, -1)),
          use: 'install',
        });
        return { config, run: (text) => undoIn(config, saved, text) };
      });
    });
  }

  /** Changes are made one at a time, in the order asked. */
  #change(
    step: Step,
    id: string,
    request: ChangeRequest,
    editsFor: (located: Located) => Promise<ConfigEdit[]>,
  ): Promise<ConfigChange> {
    const { dryRun = false } = request;
    const result = this.#lastChange.then(async () => {
      const located = await this.#locate(id, request);
      const { client, record } = located;
      const edits = await editsFor(located);
      const results = await applyEdits(edits, dryRun);
      const saved = results.filter(({ file }) => file.changed).map((each) => each.saved);
      const changed = saved.length > 0;
      if (!dryRun) await this.#remember(step, record, edits, saved);
      const notes = [...results.flatMap((each) => each.notes), ...(changed ? nextSteps(step, located, dryRun) : [])];
      return {
        id,
        name: client.name,
        project: record.project,
        step,
        dryRun,
        changed,
        files: results.map(({ file }) => file),
        notes,
      };
    });
    this.#lastChange = result.catch(() => {});
    return result;
  }

  async #remember(step: Step, record: ChangeRecord, edits: ConfigEdit[], saved: SavedFile[]): Promise<void> {
    if (step === 'undo') await removeNewFolders(record.undo?.files ?? []);
    const installedIn = (await holdingEntry(edits.map(({ config }) => config))).map(({ path }) => path);
    // The client may have connected meanwhile.
    const current = this.#log.of(record.client, record.project);
    if (step === 'undo') this.#log.update(current, { installedIn, awaitsRestart: saved.length > 0, undo: null });
    else if (saved.length > 0)
      this.#log.update(current, { installedIn, awaitsRestart: true, undo: { step, files: saved } });
    else if (installedIn.join() !== current.installedIn.join()) this.#log.update(current, { installedIn });
  }

  async #status(id: string, scope: Scope): Promise<ClientStatus> {
    const { client, presence, configs, record } = await this.#locate(id, scope);
    const { name, restartHint } = client;
    const targets = await targetsAmong(configs);
    const status = await entryStatus(name, targets, record.installedIn);
    return {
      id,
      name,
      project: record.project,
      presence,
      ...status,
      files: targets.map(({ path }) => path),
      needsRestart: status.state === 'installed' && record.awaitsRestart,
      restartHint,
      undoes: record.undo?.step ?? null,
    };
  }

  async #locate(id: string, scope: Scope): Promise<Located> {
    const client = adapterFor(id);
    const machine = await this.#options.machineFor(scope.terminal);
    const project = scope.project === undefined ? null : await projectFolder(scope.project, machine);
    const { presence, files } = await locate(client, machine, project);
    return {
      client,
      presence,
      configs: files.map((file) => this.#config(client, file)),
      record: this.#log.of(id, project),
    };
  }

  #config(client: ClientAdapter, file: ConfigFile): ClientConfig {
    return new ClientConfig(client, file, this.#options.entryFor(client.id), this.#options.home.backups);
  }
}

function nextSteps(step: Step, { client, presence, record }: Located, dryRun: boolean): string[] {
  const { name, projectHint, restartHint } = client;
  const notes = step === 'install' && record.project ? [LOCAL_PATH_NOTE, ...(projectHint ? [projectHint] : [])] : [];
  if (step === 'install' && presence === 'not-found') {
    return [...notes, `${name} was not found on this computer. The entry waits in its config until it is installed.`];
  }
  return dryRun ? notes : [...notes, restartHint];
}
