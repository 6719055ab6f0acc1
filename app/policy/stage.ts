import type { ToolEntry } from '../gateway/inventory/view.ts';
import type { Params, Result } from '../protocol/messages.ts';
import type { TokenSettings } from '../settings/schema.ts';
import type { Caller } from '../upstream/caller.ts';

/** One tool call on its way through the pipeline. */
export interface Call {
  caller: Caller;
  /** Set when the client came in over HTTP. */
  token?: TokenSettings;
  /** The tool's name in the merged inventory, or the unknown name that was asked for. */
  tool: string;
  entry: ToolEntry | undefined;
  params: Params;
  /** Stops the call, which then fails with `reason`. */
  cancel(reason: Error): void;
}

export type Next = (call: Call) => Promise<Result>;

/** A stage refuses a call by throwing. */
export type Stage = (call: Call, next: Next) => Promise<Result>;
