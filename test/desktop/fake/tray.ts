import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { KeyboardEvent, MenuItem, MenuItemConstructorOptions, NativeImage } from 'electron';
import type { Menu, Tray } from '../../../app/desktop/electron.ts';
import { Emitter } from './emitter.ts';

/** A menu item as a person sees it. */
export interface SeenItem {
  label: string;
  enabled: boolean;
  checked?: boolean;
}

export class FakeMenu extends Emitter<Menu> implements Menu {
  readonly template: MenuItemConstructorOptions[];
  hasPoppedUp = false;

  constructor(template: MenuItemConstructorOptions[]) {
    super();
    this.template = template;
  }

  popup(): void {
    this.hasPoppedUp = true;
  }

  /** Every item but the separators, each submenu's after its parent. */
  get items(): SeenItem[] {
    return flatten(this.template).map((item) => ({
      label: shown(item),
      enabled: item.enabled ?? true,
      checked: item.checked,
    }));
  }

  click(label: string): void {
    const item = flatten(this.template).find((each) => each.click && shown(each) === label);
    if (!item) throw new Error(`The menu has nothing to click named "${label}": ${JSON.stringify(this.items)}`);
    // The system flips the tick itself, before the app hears of the click.
    if (item.type === 'checkbox') item.checked = !item.checked;
    item.click?.(item as unknown as MenuItem, undefined, {} satisfies KeyboardEvent);
  }
}

export class FakeTray extends Emitter<Tray> implements Tray {
  /** The name of the image's file. */
  icon = '';
  tooltip = '';
  menu = new FakeMenu([]);
  rebuilds = 0;
  isDestroyed = false;

  setImage(image: NativeImage | string): void {
    this.#requireAlive();
    statSync(String(image));
    this.icon = basename(String(image));
  }

  setToolTip(text: string): void {
    this.#requireAlive();
    this.tooltip = text;
  }

  setContextMenu(menu: FakeMenu): void {
    this.#requireAlive();
    this.menu = menu;
    this.rebuilds++;
  }

  destroy(): void {
    this.isDestroyed = true;
  }

  #requireAlive(): void {
    if (this.isDestroyed) throw new Error('The tray is destroyed.');
  }
}

function flatten(template: MenuItemConstructorOptions[]): MenuItemConstructorOptions[] {
  return template
    .filter(({ type }) => type !== 'separator')
    .flatMap((item) => [item, ...(Array.isArray(item.submenu) ? flatten(item.submenu) : [])]);
}

/** One ampersand marks a shortcut key and is not shown. Two show as one. */
function shown({ label, role }: MenuItemConstructorOptions): string {
  return label?.replace(/&(&?)/g, '$1') ?? role ?? '';
}
