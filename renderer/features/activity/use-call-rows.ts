import { useEffect, useMemo, useReducer } from 'react';
import type { CallSummary } from '../../../app/activity/call-record.ts';
import { api } from '../../hub/api.ts';
import { onCalls, useHubStore } from '../../hub/store.ts';

const MOST_KEPT = 5000;

/** The rows of the calls near the view, kept up to date. */
class CallRows {
  /** Null for a call that the log has dropped. */
  readonly #rows = new Map<number, CallSummary | null>();
  readonly #changed: () => void;
  #wanted: number[] = [];
  #fetching = false;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  get(id: number): CallSummary | null | undefined {
    return this.#rows.get(id);
  }

  want(ids: number[]): void {
    this.#wanted = ids;
    if (!this.#fetching) void this.#fetch();
  }

  update(calls: CallSummary[]): void {
    this.#trim();
    for (const call of calls) this.#rows.set(call.id, call);
    this.#changed();
  }

  /** One request at a time, always for what is wanted by then, so that a fast scroll queues nothing. */
  async #fetch(): Promise<void> {
    this.#fetching = true;
    for (let ids = this.#missing(); ids.length > 0; ids = this.#missing()) {
      const calls = await api.calls.list.query({ filter: { ids }, limit: ids.length }).catch(() => undefined);
      // The frame tells of a lost hub, and a new connection starts afresh.
      if (!calls) break;
      this.#trim();
      const byId = new Map(calls.map((call) => [call.id, call]));
      // What was pushed meanwhile is newer.
      for (const id of ids) if (!this.#rows.has(id)) this.#rows.set(id, byId.get(id) ?? null);
      this.#changed();
    }
    this.#fetching = false;
  }

  #missing(): number[] {
    return this.#wanted.filter((id) => !this.#rows.has(id)).slice(0, 1000);
  }

  #trim(): void {
    if (this.#rows.size < MOST_KEPT) return;
    const wanted = new Set(this.#wanted);
    for (const id of this.#rows.keys()) if (!wanted.has(id)) this.#rows.delete(id);
  }
}

export function useCallRows(): Pick<CallRows, 'get' | 'want'> {
  const connection = useHubStore((store) => store.connection);
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  // Rows from an earlier connection are stale.
  const rows = useMemo(() => new CallRows(redraw), [connection]);
  useEffect(() => onCalls((calls) => rows.update(calls)), [rows]);
  return rows;
}
