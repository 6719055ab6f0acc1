import { statSync } from 'node:fs';
import type { LoginItemSettings, LoginItemSettingsOptions, Settings } from 'electron';
import type { App } from '../../../app/desktop/electron.ts';
import { Emitter } from './emitter.ts';

/** The holder of each data folder's lock, within this process. */
const instances = new Map<string, FakeApp>();

export class FakeApp extends Emitter<App> implements App {
  isPackaged = false;
  isReady = false;
  hasExited = false;
  activationPolicy = 'regular';
  userModelId: string | undefined;
  hasMoved = false;
  wasOpenedAtLogin = false;
  /** What macOS makes of a new login item. */
  loginStatus: LoginItemSettings['status'] = 'enabled';
  readonly loginItemChanges: Settings[] = [];
  readonly #exit = Promise.withResolvers<number>();
  /** Gives the exit code. */
  readonly exited = this.#exit.promise;
  #userData = 'shared by every copy of the app';

  async whenReady(): Promise<void> {
    await new Promise(setImmediate);
    this.isReady = true;
  }

  requireReady(what: string): void {
    if (!this.isReady) throw new Error(`${what} cannot be used before the app is ready.`);
  }

  setPath(name: string, path: string): void {
    statSync(path);
    if (name === 'userData') this.#userData = path;
  }

  requestSingleInstanceLock(data?: object): boolean {
    const first = instances.get(this.#userData);
    if (first) first.attempt('second-instance', {}, [], '/', structuredClone(data));
    else instances.set(this.#userData, this);
    return !first;
  }

  quit(): void {
    if (!this.hasExited && this.attempt('before-quit')) this.exit(0);
  }

  exit(code = 0): void {
    if (instances.get(this.#userData) === this) instances.delete(this.#userData);
    this.hasExited = true;
    this.#exit.resolve(code);
  }

  setAppUserModelId(id: string): void {
    this.userModelId = id;
  }

  setActivationPolicy(policy: string): void {
    this.activationPolicy = policy;
  }

  focus(): void {}

  moveToApplicationsFolder(): boolean {
    this.hasMoved = true;
    this.quit();
    return true;
  }

  setLoginItemSettings(settings: Settings): void {
    this.loginItemChanges.push(settings);
  }

  /** Like Windows, it reports an item only when asked with the same path and arguments. */
  getLoginItemSettings({ path, args }: LoginItemSettingsOptions = {}): LoginItemSettings {
    const item = this.loginItemChanges.at(-1);
    const isSet = item?.openAtLogin === true;
    return {
      openAtLogin: isSet && item.path === path && String(item.args) === String(args),
      executableWillLaunchAtLogin: isSet && item.path === path,
      status: isSet ? this.loginStatus : 'not-registered',
      wasOpenedAtLogin: this.wasOpenedAtLogin,
      launchItems: [],
    };
  }
}
