import { join } from 'node:path';
import { messageOf } from '../errors.ts';
import { log } from '../log.ts';
import { ignore } from '../waiting.ts';
import { editMenu } from './application-menu.ts';
import type { BrowserWindow } from './electron.ts';
import { guardNavigation, guardSession } from './page-guards.ts';
import type { Shell } from './shell.ts';
import type { DesktopHub } from './take-over.ts';

/** The page's canvas colour, so that nothing flashes before it paints. */
export const BACKGROUNDS = { light: '#faf9f7', dark: '#151819' };
const MOST_CRASHES = 3;
const CRASH_MEMORY_MS = 60_000;

/** The one window. It exists only while it is open, so a closed one costs no memory. */
export class MainWindow {
  readonly #shell: Shell;
  readonly #hub: DesktopHub;
  #window: BrowserWindow | undefined;
  #crashes: number[] = [];
  #isDestroyed = false;

  constructor(shell: Shell, hub: DesktopHub) {
    this.#shell = shell;
    this.#hub = hub;
    const { nativeTheme, session } = shell.electron;
    guardSession(session.defaultSession, hub.url);
    nativeTheme.on('updated', () => this.#window?.setBackgroundColor(this.#background()));
  }

  /** `screen` is a path under /app/. Without one, an open window stays where it is. */
  async show(screen?: string): Promise<void> {
    if (this.#isDestroyed) return;
    const isNew = !this.#window;
    this.#window ??= this.#create();
    const window = this.#window;
    if (window.isMinimized()) window.restore();
    window.show();
    if (this.#shell.platform === 'darwin') this.#shell.electron.app.focus({ steal: true });
    const path = `/app/${screen ?? ''}`;
    if (isNew) await this.#load(window, path);
    else if (screen !== undefined && path !== pathOf(window)) navigate(window, path);
  }

  /** The dialog belongs to the window, because on macOS one that stands alone would hold up the hub. */
  async alert(error: unknown): Promise<void> {
    log.warn(messageOf(error));
    await this.show();
    if (!this.#window) return;
    void this.#shell.electron.dialog.showMessageBox(this.#window, {
      type: 'error',
      message: 'Patchbay could not do that',
      detail: messageOf(error),
    });
  }

  /** For good: it does not open again. */
  destroy(): void {
    this.#isDestroyed = true;
    this.#window?.destroy();
  }

  #create(): BrowserWindow {
    const { electron, platform, iconFolder } = this.#shell;
    // Patchbay is in the Dock, and has a menu bar, only while its window is open.
    if (platform === 'darwin') electron.app.setActivationPolicy('regular');
    const window = new electron.BrowserWindow({
      title: 'Patchbay',
      width: 1280,
      height: 800,
      minWidth: 900,
      minHeight: 600,
      backgroundColor: this.#background(),
      autoHideMenuBar: true,
      icon: join(iconFolder, 'icon.png'),
      webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
    });
    this.#crashes = [];
    guardNavigation(window.webContents, this.#hub.url, electron.shell);
    window.webContents.on('context-menu', (_event, target) => {
      const items = editMenu(target);
      if (items.length > 0) electron.Menu.buildFromTemplate(items).popup();
    });
    window.webContents.on('render-process-gone', (_event, { reason }) => {
      // Loading a page from inside this event can crash Electron itself.
      if (reason !== 'clean-exit') setImmediate(() => void this.#recover(window, reason));
    });
    window.on('closed', () => {
      this.#window = undefined;
      if (platform === 'darwin') electron.app.setActivationPolicy('accessory');
    });
    return window;
  }

  async #load(window: BrowserWindow, path: string): Promise<void> {
    const link = new URL(await this.#hub.api.hub.link());
    link.pathname = path;
    // A load fails when the window is closed or sent elsewhere meanwhile.
    if (window === this.#window) window.loadURL(link.href).catch(ignore);
  }

  async #recover(window: BrowserWindow, reason: string): Promise<void> {
    if (window !== this.#window) return;
    log.error(`The window's page ended (${reason}).`);
    const now = performance.now();
    this.#crashes = [...this.#crashes.filter((at) => now - at < CRASH_MEMORY_MS), now];
    // A second crash may be the screen's own doing.
    if (this.#crashes.length < MOST_CRASHES)
      return this.#load(window, this.#crashes.length > 1 ? '/app/' : pathOf(window));
    await this.#shell.electron.dialog.showMessageBox(window, {
      type: 'error',
      message: "Patchbay's window keeps crashing",
      detail:
        'Your servers are still running. Open the window again, or run "patchbay open --print" for a link that works in a browser.',
    });
    if (window === this.#window) window.destroy();
  }

  #background(): string {
    return BACKGROUNDS[this.#shell.electron.nativeTheme.shouldUseDarkColors ? 'dark' : 'light'];
  }
}

/** Changes the screen from within the page, since loading it anew would cancel the calls that it has under way. */
function navigate(window: BrowserWindow, path: string): void {
  const script = `history.pushState(null, '', ${JSON.stringify(path)}); dispatchEvent(new PopStateEvent('popstate'))`;
  window.webContents.executeJavaScript(script).catch(ignore);
}

function pathOf(window: BrowserWindow): string {
  const path = URL.parse(window.webContents.getURL())?.pathname;
  return path?.startsWith('/app/') ? path : '/app/';
}
