import { messageOf, UserError } from '../errors.ts';
import { log } from '../log.ts';
import { autostartFile } from './autostart-file.ts';
import { HOME_FLAG, type Shell } from './shell.ts';

/** The hub asks at every change of its state, and the system is slow to answer. */
const REMEMBERED_MS = 5000;

export interface LoginSwitch {
  isOn(): boolean;
  set(on: boolean): void;
}

/** Start at login. The system holds the only record, so a change made in its own settings shows here too. */
export class LoginItem implements LoginSwitch {
  readonly #shell: Shell;
  readonly #system: LoginSwitch;
  #known: { isOn: boolean; at: number } | undefined;

  constructor(shell: Shell) {
    const { platform, installation, home, hasUsualHome, execPath } = shell;
    const { command = execPath, args = [] } = installation.desktop ?? {};
    const allArgs = hasUsualHome ? args : [...args, HOME_FLAG + home.root];
    this.#shell = shell;
    if (platform === 'darwin') this.#system = macLoginItem(shell);
    else if (platform === 'win32') this.#system = windowsLoginItem(shell, command, allArgs);
    else this.#system = autostartFile(shell, [command, ...allArgs]);
  }

  isOn(): boolean {
    const at = performance.now();
    if (!this.#known || at - this.#known.at > REMEMBERED_MS) this.#known = { isOn: this.#system.isOn(), at };
    return this.#known.isOn;
  }

  set(on: boolean): void {
    this.#known = undefined;
    // Off already, or the item is another home's.
    if (!on && !this.#system.isOn()) return;
    this.#system.set(on);
    if (this.isOn() !== on) {
      throw new UserError(
        'LOGIN_ITEM_REFUSED',
        'The system did not change whether Patchbay starts at login.',
        "Change it in the system's own list of login items or startup apps.",
      );
    }
  }

  /** Points an autostart file at this copy, since an AppImage may have moved. */
  repair(): void {
    try {
      if (this.#shell.platform === 'linux' && this.isOn()) this.#system.set(true);
    } catch (error) {
      log.warn(messageOf(error));
    }
  }
}

function macLoginItem({ electron: { app }, hasUsualHome }: Shell): LoginSwitch {
  // A login item takes no arguments here, so it can name neither a checkout nor a home.
  const isPossible = app.isPackaged && hasUsualHome;
  return {
    isOn: () => isPossible && app.getLoginItemSettings().status === 'enabled',
    set(openAtLogin) {
      if (!isPossible) {
        throw new UserError(
          'LOGIN_ITEM_UNAVAILABLE',
          'On macOS, only the installed app with its usual home can start at login.',
          'Install Patchbay in Applications, and open it without PATCHBAY_HOME.',
        );
      }
      app.setLoginItemSettings({ openAtLogin });
      if (openAtLogin && app.getLoginItemSettings().status === 'requires-approval') {
        throw new UserError(
          'LOGIN_ITEM_NEEDS_APPROVAL',
          'macOS needs your approval before Patchbay can start at login.',
          'Switch Patchbay on in System Settings, under General, Login Items.',
        );
      }
    },
  };
}

function windowsLoginItem({ electron: { app } }: Shell, path: string, args: string[]): LoginSwitch {
  // Reading needs the same path and arguments as writing, or it reports off.
  const item = { path, args: args.map((word) => (/\s/.test(word) ? `"${word}"` : word)) };
  return {
    isOn() {
      const { openAtLogin, executableWillLaunchAtLogin } = app.getLoginItemSettings(item);
      return openAtLogin && executableWillLaunchAtLogin;
    },
    set: (openAtLogin) => app.setLoginItemSettings({ ...item, openAtLogin }),
  };
}
