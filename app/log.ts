import { messageOf } from './errors.ts';

export interface LogEntry {
  level: 'info' | 'warn' | 'error';
  message: string;
  fields?: Record<string, string | number>;
  /** What was thrown, if anything was. */
  error?: unknown;
}

type Sink = (entry: LogEntry) => void;

const sinks: Sink[] = [];

function write(entry: LogEntry): void {
  const sink = sinks.at(-1);
  if (sink) sink(entry);
  // Until a hub has opened its log, stderr is where a failed start is looked for.
  else if (entry.level !== 'info') console.error(entry.error ?? entry.message);
}

/** The hub's own log. An `error` or a `fault` is also sent as an error report, where those are set up. */
export const log = {
  info: (message: string, fields?: LogEntry['fields']): void => write({ level: 'info', message, fields }),
  warn: (message: string, fields?: LogEntry['fields']): void => write({ level: 'warn', message, fields }),
  error: (message: string, fields?: LogEntry['fields']): void => write({ level: 'error', message, fields }),
  /** For a mistake in Patchbay itself. */
  fault: (error: unknown): void => write({ level: 'error', message: messageOf(error), error }),
};

/** Sends the log to `sink` until the returned function is called. */
export function logTo(sink: Sink): () => void {
  sinks.push(sink);
  return () => void sinks.splice(sinks.indexOf(sink), 1);
}
