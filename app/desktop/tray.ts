import { join } from 'node:path';
import type { MenuItemConstructorOptions } from 'electron';
import { coalesced } from '../waiting.ts';
import type { Tray } from './electron.ts';
import type { Shell } from './shell.ts';
import { type Row, type Snapshot, type TrayAction, type TrayModel, trayModel } from './tray-menu.ts';

const BURST_MS = 100;
/** The least time between two rebuilds of the menu that no click asked for. */
export const REBUILD_GAP_MS = 1000;

/** Keeps the system's tray in step with the model, touching it as seldom as it can. */
export class TrayIcon {
  readonly #shell: Shell;
  readonly #perform: (action: TrayAction) => Promise<unknown>;
  readonly #drawSoon = coalesced(BURST_MS, () => this.#draw());
  #tray: Tray | undefined;
  #snapshot: Snapshot | undefined;
  #shown: { icon?: string; tooltip?: string; menu?: string } = {};
  #gap: NodeJS.Timeout | undefined;
  #isMenuOpen = false;
  #isDestroyed = false;

  constructor(shell: Shell, perform: (action: TrayAction) => Promise<unknown>) {
    this.#shell = shell;
    this.#perform = perform;
  }

  /** The first update creates the icon. */
  update(snapshot: Snapshot): void {
    this.#snapshot = snapshot;
    if (this.#tray) this.#drawSoon();
    else this.#draw();
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.#tray?.destroy();
  }

  #draw(): void {
    if (this.#isDestroyed || !this.#snapshot) return;
    const { icon, tooltip, groups } = trayModel(this.#snapshot);
    if (!this.#tray) this.#tray = this.#create(icon);
    else if (icon !== this.#shown.icon) this.#tray.setImage(this.#iconPath(icon));
    if (tooltip !== this.#shown.tooltip) this.#tray.setToolTip(tooltip);
    Object.assign(this.#shown, { icon, tooltip });
    const menu = JSON.stringify(groups);
    if (menu === this.#shown.menu || this.#isMenuOpen || this.#gap) return;
    this.#shown.menu = menu;
    this.#setMenu(this.#tray, groups);
    this.#gap = setTimeout(() => this.#endGap(), REBUILD_GAP_MS).unref();
  }

  #endGap(): void {
    clearTimeout(this.#gap);
    this.#gap = undefined;
    this.#drawSoon();
  }

  #create(icon: TrayModel['icon']): Tray {
    const tray = new this.#shell.electron.Tray(this.#iconPath(icon));
    // On macOS a click opens the menu.
    if (this.#shell.platform !== 'darwin') tray.on('click', () => void this.#perform({ type: 'open' }));
    return tray;
  }

  #iconPath(icon: TrayModel['icon']): string {
    const { platform, iconFolder } = this.#shell;
    const ending = platform === 'darwin' ? 'Template.png' : platform === 'win32' ? '.ico' : '.png';
    return join(iconFolder, 'tray', icon + ending);
  }

  #setMenu(tray: Tray, groups: Row[][]): void {
    const template = groups.flatMap((rows) => [{ type: 'separator' } as const, ...rows.map((row) => this.#item(row))]);
    const menu = this.#shell.electron.Menu.buildFromTemplate(template.slice(1));
    // On Linux another process draws the menu, and need not say that it has closed.
    if (this.#shell.platform !== 'linux') {
      menu.on('menu-will-show', () => {
        this.#isMenuOpen = true;
      });
      menu.on('menu-will-close', () => {
        this.#isMenuOpen = false;
        this.#drawSoon();
      });
    }
    tray.setContextMenu(menu);
  }

  #item({ label, action, checked, submenu }: Row): MenuItemConstructorOptions {
    // A single ampersand would mark a shortcut key, and vanish.
    const item = { label: label.replaceAll('&', '&&') };
    if (submenu) return { ...item, submenu: submenu.map((row) => this.#item(row)) };
    if (!action) return { ...item, enabled: false };
    return {
      ...item,
      type: checked === undefined ? 'normal' : 'checkbox',
      checked,
      click: () => void this.#click(action),
    };
  }

  async #click(action: TrayAction): Promise<void> {
    await this.#perform(action);
    // The system has flipped the tick already, even if the change then failed.
    this.#shown.menu = undefined;
    this.#endGap();
  }
}
