import type { NotificationConstructorOptions } from 'electron';
import type { Notification } from '../../../app/desktop/electron.ts';
import { Emitter } from './emitter.ts';

export class FakeNotification extends Emitter<Notification> implements Notification {
  readonly options: NotificationConstructorOptions;
  isShown = false;
  readonly #isRefused: boolean;

  constructor(options: NotificationConstructorOptions, isRefused: boolean) {
    super();
    this.options = options;
    this.#isRefused = isRefused;
  }

  show(): void {
    if (this.#isRefused) this.events.emit('failed', {}, 'The app is not signed.');
    else this.isShown = true;
  }

  close(): void {
    this.isShown = false;
  }
}
