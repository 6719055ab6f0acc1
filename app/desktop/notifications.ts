import { log } from '../log.ts';
import type { Approval } from '../policy/approvals.ts';
import type { Notification } from './electron.ts';
import type { Shell } from './shell.ts';
import { describeRequest, exactArguments } from './tray-text.ts';

/** A burst of calls must not bury the desktop. The tray and the window list them all. */
const MOST_AT_ONCE = 3;

/** Announces each call that begins to wait. The system may refuse, so nothing depends on it. */
export class ApprovalNotifications {
  readonly #shell: Shell;
  readonly #open: (screen: string) => unknown;
  /** Holding a notification also keeps its click from being garbage-collected. */
  readonly #announced = new Map<string, Notification | undefined>();

  constructor(shell: Shell, open: (screen: string) => unknown) {
    this.#shell = shell;
    this.#open = open;
  }

  update(approvals: Approval[]): void {
    const waiting = new Set(approvals.map(({ id }) => id));
    for (const [id, notification] of this.#announced) {
      if (waiting.has(id)) continue;
      this.#announced.delete(id);
      notification?.close();
    }
    for (const approval of approvals.filter(({ id }) => !this.#announced.has(id))) {
      const hasRoom = [...this.#announced.values()].filter(Boolean).length < MOST_AT_ONCE;
      this.#announced.set(approval.id, hasRoom ? this.#show(approval) : undefined);
    }
  }

  #show(approval: Approval): Notification | undefined {
    const { electron, platform } = this.#shell;
    const exact = exactArguments(approval)?.join('\n');
    // Linux desktops read a body as markup.
    const body = exact && !(platform === 'linux' && /[<&]/.test(exact)) ? exact : 'Click to see the arguments.';
    try {
      if (!electron.Notification.isSupported()) return undefined;
      const notification = new electron.Notification({ title: describeRequest(approval), body });
      notification.on('click', () => this.#open(`rules/approvals/${approval.id}`));
      notification.on('failed', (_event, error) => log.warn(`The system refused a notification: ${error}`));
      notification.show();
      return notification;
    } catch (error) {
      log.warn(`A notification could not be shown: ${error}`);
      return undefined;
    }
  }
}
