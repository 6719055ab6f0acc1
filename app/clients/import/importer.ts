import { messageOf } from '../../errors.ts';
import type { Home } from '../../home/home.ts';
import { readSecrets, serverSecrets } from '../../secrets/secret-names.ts';
import type { SecretStore } from '../../secrets/secret-store.ts';
import type { SettingsStore } from '../../settings/settings-store.ts';
import { missingIn } from '../../upstream/placeholders.ts';
import type { ServerEditor } from '../../upstream/server-editor.ts';
import { inTurn } from '../../waiting.ts';
import type { ChangeRequest, Clients } from '../clients.ts';
import type { Machine, Terminal } from '../machine.ts';
import { type ImportedServer, viewsOf } from './import-view.ts';
import { type Choice, type PlannedEntry, planImport, startsOn, type Target } from './plan.ts';
import { type PutBack, putBack } from './put-back.ts';
import { RemovedEntries } from './removed-entries.ts';
import { findServers, type ImportSource } from './sources.ts';
import { type ConfigParts, type Removal, takeOut } from './take-out.ts';

const CHANGED = 'An entry has changed since it was shown, so it was left alone. Import again to see it.';

export interface ImportRequest extends ImportSource, Choice {
  terminal?: Terminal;
}

export interface ImportResult {
  servers: ImportedServer[];
  /** Entries and files that were skipped, and why. */
  problems: string[];
  notes: string[];
}

export interface ImporterParts {
  home: Pick<Home, 'backups' | 'removedEntries'>;
  settings: SettingsStore;
  secrets: SecretStore;
  editor: Pick<ServerEditor, 'add' | 'change'>;
  clients: Clients;
  machineFor(terminal?: Terminal): Promise<Machine>;
}

/** Brings servers from clients' configs into Patchbay, takes them out there, and puts them back. */
export class Importer {
  readonly #parts: ImporterParts;
  readonly #configs: ConfigParts;
  readonly #inTurn = inTurn();

  constructor(parts: ImporterParts) {
    const { home, settings, secrets, clients } = parts;
    this.#parts = parts;
    const removed = new RemovedEntries(home.removedEntries, secrets, settings);
    this.#configs = { clients, removed, backupsFolder: home.backups };
  }

  /** What an import would do. It saves and runs nothing. */
  async preview(request: ImportRequest): Promise<ImportResult> {
    const { entries, problems, notes } = await this.#plan(request);
    return { servers: viewsOf(entries), problems, notes };
  }

  /** Saves the servers, and then tries them all at once. */
  apply(request: ImportRequest): Promise<ImportResult> {
    return this.#inTurn(async () => {
      const { entries, problems, notes } = await this.#plan(request);
      const saved = await Promise.all(
        [...Map.groupBy(entries, ({ target }) => target)].map(async ([target, group]) => {
          try {
            await this.#save(target);
            return target;
          } catch (error) {
            const missing = missingIn(target.source).join(', ');
            const why = missing && target.source.type === 'url' ? `It needs a value for ${missing}.` : messageOf(error);
            problems.push(`"${group[0]?.resolved.name}" was not imported. ${why}`);
            return undefined;
          }
        }),
      );
      return { servers: viewsOf(entries.filter(({ target }) => saved.includes(target))), problems, notes };
    });
  }

  /** Takes entries that Patchbay holds out of their clients, and installs Patchbay there. */
  remove(request: ImportRequest): Promise<Removal> {
    return this.#inTurn(async () => {
      const { entries, problems } = await this.#plan(request);
      const { terminal, project } = request;
      const removal = await takeOut(entries, { terminal, project }, this.#configs);
      return { ...removal, problems: [...problems.filter((each) => each === CHANGED), ...removal.problems] };
    });
  }

  /** `unplaced` are the servers that came from no client, and so go to none. */
  leave(request: ChangeRequest): Promise<PutBack & { unplaced: string[] }> {
    return this.#inTurn(async () => {
      const { found } = await findServers({}, await this.#parts.machineFor(request.terminal), '');
      const inClients = planImport(found, {}, await this.#held(), []).entries.map(({ target }) => target);
      const placed = [
        ...inClients.filter(({ action }) => action !== 'add').map(({ id }) => id),
        ...this.#configs.removed.all().map(({ server }) => server),
      ];
      const unplaced = this.#parts.settings.current.servers.map(({ id }) => id).filter((id) => !placed.includes(id));
      return { ...(await putBack(request, this.#configs)), unplaced };
    });
  }

  async #plan(request: ImportRequest): Promise<{ entries: PlannedEntry[]; problems: string[]; notes: string[] }> {
    const { settings, machineFor } = this.#parts;
    const hubUrl = `http://127.0.0.1:${settings.current.port}`;
    const { found, problems, notes } = await findServers(request, await machineFor(request.terminal), hubUrl);
    const ids = settings.current.servers.map(({ id }) => id);
    const plan = planImport(found, request, await this.#held(), ids);
    const isOutdated = request.keys && plan.entries.length + plan.problems.length < new Set(request.keys).size;
    return {
      entries: plan.entries,
      problems: [...problems, ...plan.problems, ...(isOutdated ? [CHANGED] : [])],
      notes,
    };
  }

  async #held(): Promise<Target[]> {
    const held: Target[] = [];
    for (const { id, source, enabled, ...server } of this.#parts.settings.current.servers) {
      if (source.type === 'bundled') continue;
      const { timeoutSeconds, disabledTools, onlyTools } = server;
      const secrets = await readSecrets(this.#parts.secrets, serverSecrets(id), server.secrets);
      held.push({
        id,
        action: 'keep',
        enabled,
        source,
        secrets,
        options: { timeoutSeconds, disabledTools, onlyTools },
      });
    }
    return held;
  }

  async #save(target: Target): Promise<void> {
    const { id, action, source, secrets } = target;
    const enabled = startsOn(target);
    if (action === 'add') await this.#parts.editor.add(id, source, secrets, { ...target.options, enabled });
    if (action === 'complete') await this.#parts.editor.change(id, { source, secrets, options: { enabled } });
  }
}
