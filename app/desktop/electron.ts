import type * as Real from 'electron';

export type App = Pick<
  Real.App,
  | 'on'
  | 'isPackaged'
  | 'whenReady'
  | 'quit'
  | 'exit'
  | 'setPath'
  | 'requestSingleInstanceLock'
  | 'setAppUserModelId'
  | 'setActivationPolicy'
  | 'focus'
  | 'moveToApplicationsFolder'
  | 'getLoginItemSettings'
  | 'setLoginItemSettings'
>;

export type WebContents = Pick<Real.WebContents, 'on' | 'getURL' | 'executeJavaScript' | 'setWindowOpenHandler'>;

export interface BrowserWindow
  extends Pick<
    Real.BrowserWindow,
    'on' | 'loadURL' | 'show' | 'isMinimized' | 'restore' | 'destroy' | 'setBackgroundColor'
  > {
  readonly webContents: WebContents;
}

export type Session = Pick<
  Real.Session,
  'on' | 'setPermissionRequestHandler' | 'setPermissionCheckHandler' | 'setSpellCheckerEnabled'
>;

export type Menu = Pick<Real.Menu, 'on' | 'popup'>;

export interface Tray extends Pick<Real.Tray, 'on' | 'setImage' | 'setToolTip' | 'destroy'> {
  setContextMenu(menu: Menu | null): void;
}

export type Notification = Pick<Real.Notification, 'on' | 'show' | 'close'>;

/** The parts of Electron that Patchbay uses. The real module and the tests' fake both have to fit. */
export interface ElectronApi {
  app: App;
  BrowserWindow: new (options: Real.BrowserWindowConstructorOptions) => BrowserWindow;
  Tray: new (image: string) => Tray;
  Notification: { new (options: Real.NotificationConstructorOptions): Notification; isSupported(): boolean };
  Menu: {
    buildFromTemplate(template: Real.MenuItemConstructorOptions[]): Menu;
    setApplicationMenu(menu: Menu | null): void;
  };
  dialog: Pick<Real.Dialog, 'showErrorBox'> & {
    showMessageBox(options: Real.MessageBoxOptions): Promise<Real.MessageBoxReturnValue>;
    showMessageBox(
      window: Pick<BrowserWindow, 'show'>,
      options: Real.MessageBoxOptions,
    ): Promise<Real.MessageBoxReturnValue>;
  };
  nativeTheme: Pick<Real.NativeTheme, 'on' | 'themeSource' | 'shouldUseDarkColors'>;
  powerMonitor: Pick<Real.PowerMonitor, 'on'>;
  session: { readonly defaultSession: Session };
  shell: Pick<Real.Shell, 'openExternal'>;
}
