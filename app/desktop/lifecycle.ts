import { mkdirSync } from 'node:fs';
import type { Desktop } from '../api/context.ts';
import { messageOf, UserError } from '../errors.ts';
import { HIDDEN_FLAG } from '../home/installation.ts';
import { EXIT_ALREADY_RUNNING } from '../home/start-hub.ts';
import { log } from '../log.ts';
import { atMost, ignore } from '../waiting.ts';
import { applicationMenu } from './application-menu.ts';
import { followHub } from './follow-hub.ts';
import { LoginItem } from './login-item.ts';
import { offerMoveToApplications } from './move-to-applications.ts';
import { ApprovalNotifications } from './notifications.ts';
import type { Shell } from './shell.ts';
import type { DesktopHub } from './take-over.ts';
import { takeOverHome } from './take-over.ts';
import { TrayIcon } from './tray.ts';
import type { TrayAction } from './tray-menu.ts';
import { MainWindow } from './window.ts';

/** Windows groups taskbar buttons by it, so it matches `appId` in electron-builder.yml. */
export const APP_ID = 'com.example.patchbay';
/** Children that outlast this are ended by the next hub. */
const QUIT_PATIENCE_MS = 20_000;

/** Runs the tray app. All that must precede Electron's `ready` happens before the first `await`. */
export async function runDesktopApp(shell: Shell): Promise<void> {
  const { app, dialog } = shell.electron;
  let hidden = shell.argv.includes(HIDDEN_FLAG);
  try {
    // Electron keeps one instance for each such folder.
    app.setPath('userData', createDataFolder(shell));
    // That code tells a bridge to wait for the first instance, not to start a headless hub.
    if (!app.requestSingleInstanceLock({ hidden })) return app.exit(hidden ? EXIT_ALREADY_RUNNING : 0);
    const running = Promise.withResolvers<MainWindow>();
    const showWindow = (): void => void running.promise.then((window) => window.show());
    app.on('second-instance', (_event, _argv, _folder, data) => {
      if (!(data as { hidden?: boolean } | null)?.hidden) showWindow();
    });
    // With no listener, closing the window would quit.
    app.on('window-all-closed', ignore);
    if (shell.platform === 'win32') app.setAppUserModelId(APP_ID);

    await app.whenReady();
    if (shell.platform === 'darwin') {
      app.setActivationPolicy('accessory');
      hidden ||= app.getLoginItemSettings().wasOpenedAtLogin;
      if (!hidden && (await offerMoveToApplications(shell))) return;
    }
    const window = await start(shell, showWindow);
    if (!window) return;
    running.resolve(window);
    app.on('activate', showWindow);
    if (!hidden) showWindow();
  } catch (error) {
    console.error(messageOf(error));
    // On Linux a dialog shows only once Electron is ready.
    if (!hidden) await app.whenReady().then(() => dialog.showErrorBox('Patchbay cannot start', messageOf(error)));
    app.exit(1);
  }
}

function createDataFolder({ home }: Shell): string {
  try {
    mkdirSync(home.desktop, { recursive: true, mode: 0o700 });
    return home.desktop;
  } catch (error) {
    throw new UserError(
      'HOME_UNUSABLE',
      `Patchbay cannot use its folder ${home.root}: ${messageOf(error)}.`,
      'Make it writable, or set PATCHBAY_HOME to another folder.',
    );
  }
}

/** Gives nothing if the person quit while the hub was starting. */
async function start(shell: Shell, showWindow: () => void): Promise<MainWindow | undefined> {
  const { app, Menu, nativeTheme, powerMonitor } = shell.electron;
  const loginItem = new LoginItem(shell);
  const desktop: Desktop = {
    showWindow,
    startsAtLogin: () => loginItem.isOn(),
    setStartAtLogin: (on) => loginItem.set(on),
  };
  const starting = takeOverHome({ home: shell.home, installation: shell.installation, desktop });
  const quitting = stopBeforeQuitting(shell, starting);
  const hub = await starting;
  if (quitting.aborted) return undefined;
  try {
    Menu.setApplicationMenu(Menu.buildFromTemplate(applicationMenu(shell.platform)));
    const window = new MainWindow(shell, hub);
    const tray = new TrayIcon(shell, (action) =>
      perform(action, shell, hub, window).catch((error) => window.alert(error)),
    );
    const notifications = new ApprovalNotifications(shell, (screen) => window.show(screen));
    quitting.addEventListener('abort', () => {
      notifications.update([]);
      tray.destroy();
      window.destroy();
    });
    await followHub(hub, (snapshot) => {
      if (nativeTheme.themeSource !== snapshot.state.theme) nativeTheme.themeSource = snapshot.state.theme;
      tray.update(snapshot);
      if (!quitting.aborted) notifications.update(snapshot.state.approvals);
    });
    powerMonitor.on('resume', () => void hub.wake());
    // As after `patchbay stop`.
    void hub.stopped.catch(ignore).then(() => quitting.aborted || app.quit());
    loginItem.repair();
    return window;
  } catch (error) {
    await hub.stop();
    throw error;
  }
}

/** Holds up a quit until the hub and its children are gone. The signal aborts when the quit begins. */
function stopBeforeQuitting({ electron: { app } }: Shell, starting: Promise<DesktopHub>): AbortSignal {
  const quitting = new AbortController();
  let hasStopped = false;
  app.on('before-quit', async (event) => {
    if (hasStopped) return;
    event.preventDefault();
    if (quitting.signal.aborted) return;
    quitting.abort();
    await atMost(
      QUIT_PATIENCE_MS,
      starting.then((hub) => hub.stop()),
    ).catch(log.fault);
    hasStopped = true;
    // Electron ignores a quit made while it is still cancelling the last one.
    setImmediate(() => app.quit());
  });
  return quitting.signal;
}

async function perform(
  action: TrayAction,
  { electron }: Shell,
  { api }: DesktopHub,
  window: MainWindow,
): Promise<unknown> {
  switch (action.type) {
    case 'open':
      return window.show(action.screen);
    case 'switch':
      return api.servers.change({ id: action.server, options: { enabled: action.enabled } });
    case 'set':
      return api.hub.set(action.change);
    case 'approve':
      return api.approvals.approve({ id: action.id, lasting: action.lasting });
    case 'deny':
      return api.approvals.deny({ id: action.id });
    case 'stop-all':
      // The failed calls there say which device did not confirm, and why.
      return (await api.hub.stopAll()).some(({ problem }) => problem) && window.show('activity?outcome=error');
    case 'quit':
      return electron.app.quit();
  }
}
