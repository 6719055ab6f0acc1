import { runInNewContext } from 'node:vm';
import type { BrowserWindowConstructorOptions, HandlerDetails } from 'electron';
import type { BrowserWindow, Session, WebContents } from '../../../app/desktop/electron.ts';
import { Emitter } from './emitter.ts';

type Handler<Setter extends (handler: never) => void> = Parameters<Setter>[0];

class FakeWebContents extends Emitter<WebContents> implements WebContents {
  url = '';
  #onOpen: Handler<WebContents['setWindowOpenHandler']> | undefined;

  getURL(): string {
    return this.url;
  }

  /** Runs it in a page that has only a history. */
  async executeJavaScript(script: string): Promise<void> {
    const pushState = (_state: unknown, _title: string, path: string): void => {
      this.url = new URL(path, this.url).href;
    };
    runInNewContext(script, { history: { pushState }, dispatchEvent: () => true, PopStateEvent: Event });
  }

  setWindowOpenHandler(handler: Handler<WebContents['setWindowOpenHandler']>): void {
    this.#onOpen = handler;
  }

  /** What comes of the page's `window.open`. */
  open(url: string): string {
    return this.#onOpen?.({ url } as HandlerDetails).action ?? 'allow';
  }
}

export class FakeWindow extends Emitter<BrowserWindow> implements BrowserWindow {
  readonly options: BrowserWindowConstructorOptions;
  readonly webContents = new FakeWebContents();
  readonly loaded: string[] = [];
  background: string | undefined;
  state: 'shown' | 'minimized' | 'closed' = 'shown';

  constructor(options: BrowserWindowConstructorOptions) {
    super();
    this.options = options;
    this.background = options.backgroundColor;
  }

  async loadURL(url: string): Promise<void> {
    this.#requireOpen();
    this.loaded.push(url);
    this.webContents.url = url;
  }

  show(): void {
    this.#requireOpen();
  }

  isMinimized(): boolean {
    return this.state === 'minimized';
  }

  restore(): void {
    this.#requireOpen();
    this.state = 'shown';
  }

  setBackgroundColor(colour: string): void {
    this.#requireOpen();
    this.background = colour;
  }

  destroy(): void {
    this.#requireOpen();
    this.state = 'closed';
    this.events.emit('closed');
  }

  #requireOpen(): void {
    if (this.state === 'closed') throw new Error('The window is destroyed.');
  }
}

/** Like Electron's, it allows everything until it is told otherwise. */
export class FakeSession extends Emitter<Session> implements Session {
  checksSpelling = true;
  onRequest: Handler<Session['setPermissionRequestHandler']> = (_page, _permission, answer) => answer(true);
  onCheck: Handler<Session['setPermissionCheckHandler']> = () => true;

  setPermissionRequestHandler(handler: Handler<Session['setPermissionRequestHandler']>): void {
    this.onRequest = handler;
  }

  setPermissionCheckHandler(handler: Handler<Session['setPermissionCheckHandler']>): void {
    this.onCheck = handler;
  }

  setSpellCheckerEnabled(on: boolean): void {
    this.checksSpelling = on;
  }
}
