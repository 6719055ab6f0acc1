import { EventEmitter } from 'node:events';
import { writeFileSync } from 'node:fs';
import { readDisposable } from '../../../servers/kit/files/json-file.ts';
import { messageOf } from '../../errors.ts';
import type { Home } from '../../home/home.ts';
import { log } from '../../log.ts';
import type { Mask } from '../../secrets/mask.ts';
import type { SecretStore } from '../../secrets/secret-store.ts';
import { type Settings, settingsSchema } from '../../settings/schema.ts';
import type { SettingsStore } from '../../settings/settings-store.ts';
import type { Activity } from '../activity.ts';
import { type Actor, currentActor } from './actor.ts';
import { describeSecretChange } from './describe-secret.ts';
import { describeSettingsChange } from './describe-settings.ts';

const LONGEST_TEXT = 500;

interface ChangesParts {
  home: Home;
  settings: SettingsStore;
  secrets: SecretStore;
  activity: Activity;
}

/** Logs every change of settings or secrets, in words, with who made it. */
export class Changes extends EventEmitter<{ change: [] }> {
  readonly #path: string;
  readonly #mask: Mask;
  readonly #activity: Activity;
  #known: Settings;

  constructor({ home, settings, secrets, activity }: ChangesParts) {
    super();
    this.#path = home.knownSettings;
    this.#mask = secrets.mask;
    this.#activity = activity;
    this.#known = readDisposable(this.#path, settingsSchema) ?? settings.current;
    this.#saved(settings.current, settings.current);
    settings.on('saved', (found, saved) => this.#saved(found, saved));
    secrets.on('saved', (name, how) => this.record(describeSecretChange(name, how, currentActor(), settings.current)));
  }

  record(changes: string[], by: Actor = currentActor()): void {
    if (changes.length === 0) return;
    const texts = changes.map((text) => this.#mask.start(text, LONGEST_TEXT).toWellFormed());
    this.#activity.keeper.addChanges(by, texts);
    this.emit('change');
  }

  /** Whatever the file held that Patchbay did not put there was edited by hand. */
  #saved(found: Settings, saved: Settings): void {
    this.record(describeSettingsChange(this.#known, found), 'hand');
    this.record(describeSettingsChange(found, saved));
    this.#known = saved;
    try {
      // For noticing an edit that is made while no hub runs. Losing it loses only that, so it is not synced.
      writeFileSync(this.#path, JSON.stringify(saved), { mode: 0o600 });
    } catch (error) {
      log.warn(`${this.#path} cannot be saved: ${messageOf(error)}.`);
    }
  }
}
