interface Event {
  time: number;
  /** Keeps events at one time in the order in which they were scheduled. */
  order: number;
  action(): void;
}

/** The events to come, as a binary heap. */
export class Calendar {
  readonly #heap: Event[] = [];
  #added = 0;

  add(time: number, action: () => void): void {
    const heap = this.#heap;
    const event = { time, order: this.#added++, action };
    let index = heap.length;
    for (;;) {
      const above = (index - 1) >> 1;
      const parent = index > 0 ? heap[above] : undefined;
      if (!parent || isEarlier(parent, event)) break;
      heap[index] = parent;
      index = above;
    }
    heap[index] = event;
  }

  /** Removes the first event, if it comes before `end`. */
  takeBefore(end: number): Event | undefined {
    const heap = this.#heap;
    const first = heap[0];
    if (!first || first.time >= end) return undefined;
    const last = heap.pop();
    if (!last || last === first) return first;
    let index = 0;
    for (;;) {
      const [left, right] = [heap[2 * index + 1], heap[2 * index + 2]];
      const child = left && right && isEarlier(right, left) ? right : left;
      if (!child || isEarlier(last, child)) break;
      heap[index] = child;
      index = 2 * index + (child === left ? 1 : 2);
    }
    heap[index] = last;
    return first;
  }
}

function isEarlier(one: Event, other: Event): boolean {
  return one.time < other.time || (one.time === other.time && one.order < other.order);
}
