import { EventEmitter } from 'node:events';
import type { Message } from '../protocol/messages.ts';
import type { Mask } from '../secrets/mask.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { outline } from './outline.ts';

const KEPT = 500;
const LONGEST = 16_000;

/** One raw message between the hub and a server or a client. */
export interface TrafficEntry {
  sequence: number;
  at: string;
  side: 'server' | 'client';
  /** The server's id or the client's name. */
  peer: string;
  /** As the hub sees it. */
  direction: 'in' | 'out';
  /** JSON with secrets masked, or the start of it. */
  text: string;
  cut: boolean;
  /** False where payload logging is off. `text` is then only the message's outline. */
  payloadKept: boolean;
}

/** The latest raw messages, for the protocol view. They stay in memory. */
export class Traffic extends EventEmitter<{ message: [TrafficEntry] }> {
  readonly #mask: Mask;
  readonly #ring: (Omit<TrafficEntry, 'at'> & { time: number })[] = [];
  #sequence = 0;
  /** The servers whose payloads are not logged. */
  #unlogged = new Set<string>();

  constructor(mask: Mask, settings: SettingsStore) {
    super();
    this.setMaxListeners(0);
    this.#mask = mask;
    const follow = (): void => {
      this.#unlogged = new Set(settings.current.servers.flatMap(({ id, logPayloads }) => (logPayloads ? [] : id)));
    };
    settings.on('change', follow);
    follow();
  }

  record(
    side: TrafficEntry['side'],
    peer: string,
    direction: TrafficEntry['direction'],
    message: Message | string,
  ): void {
    const whole = typeof message === 'string' ? message : JSON.stringify(message);
    const payloadKept = this.#keepsPayloads(side, peer);
    const json = payloadKept ? whole : outline(whole);
    const cut = json.length > LONGEST;
    const sequence = ++this.#sequence;
    const entry = {
      sequence,
      time: Date.now(),
      side,
      peer,
      direction,
      text: cut ? this.#mask.start(json, LONGEST) : json,
      cut,
      payloadKept,
    };
    this.#ring[sequence % KEPT] = entry;
    if (this.listenerCount('message') > 0) this.emit('message', this.#shown(entry));
  }

  /** Oldest first. */
  recent(): TrafficEntry[] {
    return this.#ring.flatMap((entry) => this.#shown(entry)).sort((a, b) => a.sequence - b.sequence);
  }

  /** Nothing in a client's answers and notifications says which server they came from, so one such server covers all. */
  #keepsPayloads(side: TrafficEntry['side'], peer: string): boolean {
    return side === 'server' ? !this.#unlogged.has(peer) : this.#unlogged.size === 0;
  }

  /** Masking waits until somebody looks, which keeps it off the path of a call. */
  #shown({ time, ...entry }: Omit<TrafficEntry, 'at'> & { time: number }): TrafficEntry {
    const isNowOff = entry.payloadKept && !this.#keepsPayloads(entry.side, entry.peer);
    const shown = isNowOff ? { ...entry, text: outline(entry.text), cut: false, payloadKept: false } : entry;
    const peer = entry.side === 'client' ? this.#mask.text(entry.peer) : entry.peer;
    return { ...shown, at: new Date(time).toISOString(), peer, text: this.#mask.text(shown.text) };
  }
}
