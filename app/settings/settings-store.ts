import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { stripComments } from 'jsonc-parser';
import { describeIssues, readText, readVersioned, writeJson, writeText } from '../../servers/kit/files/json-file.ts';
import { UserError } from '../errors.ts';
import type { Home } from '../home/home.ts';
import { SETTINGS_VERSION, type Settings, settingsSchema } from './schema.ts';

/** What the person wants. What is true, such as whether a server runs, is never saved here. */
export class SettingsStore extends EventEmitter<{ change: []; saved: [found: Settings, saved: Settings] }> {
  readonly installationId: string;
  readonly #home: Home;
  #current: Settings;

  constructor(home: Home) {
    super();
    this.setMaxListeners(0);
    this.#home = home;
    this.#current = this.#read() ?? settingsSchema.parse({ version: SETTINGS_VERSION });
    this.installationId = this.#current.installationId ?? randomUUID();
    if (!this.#current.installationId)
      this.update((draft) => Object.assign(draft, { installationId: this.installationId }));
  }

  get current(): Readonly<Settings> {
    return this.#current;
  }

  /** Saves a change before it takes effect. It starts from the file, so an edit made by hand is not overwritten. */
  update(change: (draft: Settings) => unknown): void {
    const found = this.#read() ?? this.#current;
    const draft = structuredClone(found);
    change(draft);
    const checked = settingsSchema.safeParse(draft);
    if (!checked.success) {
      throw new UserError(
        'BAD_SETTING',
        `That cannot be saved: ${describeIssues(checked.error)}.`,
        'Correct it and try again.',
      );
    }
    this.#keepCommentedCopy();
    writeJson(this.#home.settings, checked.data);
    this.#current = checked.data;
    this.emit('saved', found, checked.data);
    this.emit('change');
  }

  #read(): Settings | undefined {
    return readVersioned(this.#home.settings, SETTINGS_VERSION, settingsSchema);
  }

  #keepCommentedCopy(): void {
    const text = readText(this.#home.settings);
    if (text === undefined || stripComments(text) === text) return;
    writeText(join(this.#home.backups, `settings-${Date.now()}.json`), text);
  }
}
