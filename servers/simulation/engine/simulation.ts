import { Calendar } from './calendar.ts';
import type { Stream } from './random.ts';

const EVENTS_A_REPORT = 4096;

/** What a model is given for one replication: a clock, events, staff and chance. */
export class Simulation {
  readonly #calendar = new Calendar();
  readonly #streams = new Map<string, Stream>();
  readonly #newStream: (name: string) => Stream;
  readonly #report: (fraction: number) => void;
  #now = 0;

  constructor(newStream: (name: string) => Stream, report: (fraction: number) => void) {
    this.#newStream = newStream;
    this.#report = report;
  }

  get now(): number {
    return this.#now;
  }

  /** With a stream for each source of chance, scenarios that are compared meet the same luck. */
  stream(name: string): Stream {
    const stream = this.#streams.get(name) ?? this.#newStream(name);
    this.#streams.set(name, stream);
    return stream;
  }

  after(delay: number, action: () => void): void {
    if (!(delay >= 0)) throw new RangeError(`An event needs a delay of 0 or more, not ${delay}`);
    this.#calendar.add(this.#now + delay, action);
  }

  resource(capacity: number): Resource {
    return new Resource(capacity, this);
  }

  /** Runs every event before `end`, and leaves the clock there. */
  runUntil(end: number): void {
    if (!(end >= this.#now)) throw new RangeError(`The clock is at ${this.#now}, and cannot run until ${end}`);
    for (let count = 1; ; count++) {
      const event = this.#calendar.takeBefore(end);
      if (!event) break;
      this.#now = event.time;
      event.action();
      if (count % EVENTS_A_REPORT === 0) this.#report(this.#now / end);
    }
    this.#now = end;
  }
}

interface Waiter {
  since: number;
  start(waited: number): void;
  next?: Waiter;
}

/** Identical servers behind one first-come-first-served queue. */
class Resource {
  readonly #clock: { now: number };
  #free: number;
  // A linked list, because shifting an array of a million waiters copies it each time.
  #first: Waiter | undefined;
  #last: Waiter | undefined;

  constructor(capacity: number, clock: { now: number }) {
    this.#free = capacity;
    this.#clock = clock;
  }

  /** Calls `start` once a server is free. It stays taken until `release`. */
  request(start: (waited: number) => void): void {
    if (this.#free > 0) {
      this.#free--;
      start(0);
      return;
    }
    const waiter = { since: this.#clock.now, start, next: undefined };
    if (this.#first && this.#last) this.#last.next = waiter;
    else this.#first = waiter;
    this.#last = waiter;
  }

  release(): void {
    const waiter = this.#first;
    this.#first = waiter?.next;
    if (waiter) waiter.start(this.#clock.now - waiter.since);
    else this.#free++;
  }
}
