import { EventEmitter } from 'node:events';
import type { Message } from '../protocol/messages.ts';
import type { Mask } from '../secrets/mask.ts';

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
}

/** The latest raw messages, for the protocol view. They stay in memory. */
export class Traffic extends EventEmitter<{ message: [TrafficEntry] }> {
  readonly #mask: Mask;
  readonly #ring: (Omit<TrafficEntry, 'at'> & { time: number })[] = [];
  #sequence = 0;

  constructor(mask: Mask) {
    super();
    this.setMaxListeners(0);
    this.#mask = mask;
  }

  record(
    side: TrafficEntry['side'],
    peer: string,
    direction: TrafficEntry['direction'],
    message: Message | string,
  ): void {
    const json = typeof message === 'string' ? message : JSON.stringify(message);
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
    };
    this.#ring[sequence % KEPT] = entry;
    if (this.listenerCount('message') > 0) this.emit('message', this.#shown(entry));
  }

  /** Oldest first. */
  recent(): TrafficEntry[] {
    return this.#ring.flatMap((entry) => this.#shown(entry)).sort((a, b) => a.sequence - b.sequence);
  }

  /** Masking waits until somebody looks, which keeps it off the path of a call. */
  #shown({ time, ...entry }: Omit<TrafficEntry, 'at'> & { time: number }): TrafficEntry {
    return { ...entry, at: new Date(time).toISOString(), text: this.#mask.text(entry.text) };
  }
}
