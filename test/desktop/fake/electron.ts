import type {
  BrowserWindowConstructorOptions,
  MessageBoxOptions,
  NativeTheme,
  NotificationConstructorOptions,
} from 'electron';
import type { BrowserWindow, ElectronApi } from '../../../app/desktop/electron.ts';
import { FakeApp } from './app.ts';
import { Emitter } from './emitter.ts';
import { FakeNotification } from './notification.ts';
import { FakeMenu, FakeTray } from './tray.ts';
import { FakeSession, FakeWindow } from './window.ts';

class FakeTheme extends Emitter<NativeTheme> {
  isSystemDark = false;
  #source: NativeTheme['themeSource'] = 'system';

  get themeSource(): NativeTheme['themeSource'] {
    return this.#source;
  }

  set themeSource(source) {
    this.#source = source;
    this.events.emit('updated');
  }

  get shouldUseDarkColors(): boolean {
    return this.#source === 'system' ? this.isSystemDark : this.#source === 'dark';
  }
}

/** Stands in for the `electron` module, and records what a person would have seen. */
export class FakeElectron implements ElectronApi {
  readonly app = new FakeApp();
  readonly nativeTheme = new FakeTheme();
  readonly powerMonitor = new Emitter<ElectronApi['powerMonitor']>();
  readonly trays: FakeTray[] = [];
  readonly windows: FakeWindow[] = [];
  /** The application's menu, the tray's and the context menus, in the order in which they were built. */
  readonly menus: FakeMenu[] = [];
  readonly dialogs: (MessageBoxOptions & { hasParent: boolean })[] = [];
  readonly openedInBrowser: string[] = [];
  readonly notifications: FakeNotification[] = [];
  /** `refused` is how macOS treats an unsigned app. */
  notificationSupport: 'shown' | 'refused' | 'none' = 'shown';
  applicationMenu: FakeMenu | undefined;
  /** The button that is pressed in every dialog. */
  dialogResponse = 0;

  readonly BrowserWindow: ElectronApi['BrowserWindow'];
  readonly Tray: ElectronApi['Tray'];
  readonly Notification: ElectronApi['Notification'];
  readonly session: { readonly defaultSession: FakeSession };

  readonly Menu: ElectronApi['Menu'] = {
    buildFromTemplate: (template) => {
      const menu = new FakeMenu(template);
      this.menus.push(menu);
      return menu;
    },
    setApplicationMenu: (menu: FakeMenu) => {
      this.applicationMenu = menu;
    },
  };

  readonly dialog: ElectronApi['dialog'] = {
    showErrorBox: (message, detail) => {
      if (this.app.isReady) this.dialogs.push({ message, detail, hasParent: false });
    },
    showMessageBox: async (first: MessageBoxOptions | Pick<BrowserWindow, 'show'>, second?: MessageBoxOptions) => {
      this.app.requireReady('A message box');
      this.dialogs.push({ ...(second ?? (first as MessageBoxOptions)), hasParent: second !== undefined });
      return { response: this.dialogResponse, checkboxChecked: false };
    },
  };

  readonly shell: ElectronApi['shell'] = { openExternal: async (url) => void this.openedInBrowser.push(url) };

  constructor() {
    const { app, trays, windows, notifications } = this;
    const support = (): string => this.notificationSupport;
    const session = new FakeSession();
    this.session = {
      get defaultSession() {
        app.requireReady('A session');
        return session;
      },
    };
    this.Tray = class extends FakeTray {
      constructor(image: string) {
        super();
        app.requireReady('A tray');
        this.setImage(image);
        trays.push(this);
      }
    };
    this.Notification = class extends FakeNotification {
      static isSupported(): boolean {
        return support() !== 'none';
      }

      constructor(options: NotificationConstructorOptions) {
        super(options, support() === 'refused');
        app.requireReady('A notification');
        notifications.push(this);
      }
    };
    this.BrowserWindow = class extends FakeWindow {
      constructor(options: BrowserWindowConstructorOptions) {
        super(options);
        app.requireReady('A window');
        windows.push(this);
      }

      override destroy(): void {
        super.destroy();
        // With no listener, Electron quits when its last window closes.
        if (windows.every(({ state }) => state === 'closed') && !app.events.emit('window-all-closed')) app.quit();
      }
    };
  }
}
