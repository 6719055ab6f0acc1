import { isDeepStrictEqual } from 'node:util';
import { type JsonObject, type Notification, notification, type Params, type RequestId } from '../protocol/messages.ts';
import { LIST_FLAGS, LIST_NAMES, type ListName, META } from '../protocol/revisions.ts';
import type { Lists } from './inventory/view.ts';

export function changedLists(before: Lists, after: Lists): ListName[] {
  const differs = (key: keyof Lists): boolean => !isDeepStrictEqual(before[key], after[key]);
  return LIST_NAMES.filter((name) => differs(name) || (name === 'resources' && differs('resourceTemplates')));
}

/** One stream of change notices to a client: a handshake session's own, or a `subscriptions/listen` request. */
export class Listener {
  readonly #send: (message: Notification) => void;
  readonly #filter: JsonObject | undefined;
  readonly #subscriptionId: RequestId | undefined;
  readonly #resources = new Map<string, Promise<() => void>>();

  /** With no `listen` request, every list is announced and nothing is tagged. */
  constructor(send: (message: Notification) => void, listen?: { id: RequestId; filter: JsonObject }) {
    this.#send = send;
    this.#filter = listen?.filter;
    this.#subscriptionId = listen?.id;
  }

  notify(method: string, params?: Params): void {
    const tag = this.#subscriptionId === undefined ? undefined : { [META.subscriptionId]: this.#subscriptionId };
    this.#send(notification(method, tag ? { ...params, _meta: { ...params?._meta, ...tag } } : params));
  }

  listsChanged(names: ListName[]): void {
    for (const name of names) {
      if (!this.#filter || this.#filter[LIST_FLAGS[name]] === true) this.notify(`notifications/${name}/list_changed`);
    }
  }

  /** Subscribing twice to one URI is subscribing once. */
  async subscribe(uri: string, start: () => Promise<() => void>): Promise<void> {
    const subscription = this.#resources.get(uri) ?? start();
    this.#resources.set(uri, subscription);
    await subscription.catch((error) => {
      this.#resources.delete(uri);
      throw error;
    });
  }

  unsubscribe(uri: string): void {
    // One that failed has nothing to stop.
    this.#resources.get(uri)?.then(
      (stop) => stop(),
      () => {},
    );
    this.#resources.delete(uri);
  }

  close(): void {
    for (const uri of this.#resources.keys()) this.unsubscribe(uri);
  }
}
