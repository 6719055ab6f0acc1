import { hash } from 'node:crypto';
import { stableJson } from '../../servers/kit/stable-json.ts';
import type { ToolEntry } from '../gateway/inventory/view.ts';
import type { Params, Result } from '../protocol/messages.ts';
import type { TokenSettings } from '../settings/schema.ts';
import type { Caller } from '../upstream/caller.ts';

/** One tool call on its way through the pipeline. */
export interface Call {
  caller: Caller;
  /** Set when the client came in over HTTP. */
  token?: TokenSettings;
  /** A person's own click in the window, which counts as approval. No client can claim it. */
  byPerson: boolean;
  /** The tool's name in the merged inventory, or the name that was asked for. */
  tool: string;
  /** Absent for a tool that no server has: one of the hub's own, or an unknown one. */
  entry: ToolEntry | undefined;
  params: Params;
  /** Its id in the log, once the first stage has recorded it. */
  logId?: number;
  /** Hears of that id, and may add to the decisions. */
  logged?(id: number, decisions: string[]): void;
  /** True from when it is held for approval until it is approved. */
  isHeld?: boolean;
  /** What the stages decided and why, for the log. */
  decisions: string[];
  /** Stops the call, which then fails with `reason`. */
  cancel(reason: Error): void;
}

export interface ServerCall extends Call {
  entry: ToolEntry;
}

export type Next<C extends Call = Call> = (call: C) => Promise<Result>;

/** A stage refuses a call by throwing. One that throws by mistake fails the call too. */
export type Stage<C extends Call = Call> = (call: C, next: Next<C>) => Promise<Result>;

/** The same for two calls with the same tool and arguments, in whatever order those were written. */
export function callKey({ entry, params }: ServerCall, owner: string): string {
  return hash('sha256', stableJson([owner, entry.baseName, params.arguments ?? {}]));
}
