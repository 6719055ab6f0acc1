import { EventEmitter } from 'node:events';
import { fstatSync } from 'node:fs';
import pino, { type Logger } from 'pino';
import type { Home } from '../home/home.ts';
import { trimStartLog } from '../home/start-hub.ts';
import type { LogEntry } from '../log.ts';
import type { Mask } from '../secrets/mask.ts';
import { appendRotating } from './rotating-file.ts';

const LONGEST = { message: 2000, stack: 8000 };
/** A server that is down fails every call in the same words. */
const QUIET_MS = 10_000;

/** An entry at the level `error`, with secrets masked. */
export interface Fault {
  message: string;
  fields: NonNullable<LogEntry['fields']>;
  /** Absent where nothing was thrown. */
  thrown?: { type: string; stack: string };
}

/** Writes the hub's log: one JSON object a line, masked, in two files that take turns. */
export class HubLog extends EventEmitter<{ fault: [Fault] }> {
  readonly #mask: Mask;
  readonly #logger: Logger;
  readonly #recent = new Set<string>();
  readonly #hasReader = stderrHasReader();

  constructor(home: Home, mask: Mask) {
    super();
    this.#mask = mask;
    this.#logger = pino(
      {
        base: { pid: process.pid },
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
      },
      {
        write(line) {
          appendRotating(home.hubLog, line);
          trimStartLog(home);
        },
      },
    );
  }

  readonly write = ({ level, message: whole, fields: given = {}, error }: LogEntry): void => {
    const message = this.#mask.start(whole, LONGEST.message);
    if (level !== 'info' && this.#isRepeat(message)) return;
    const fields = this.#mask.value(given);
    const thrown =
      error instanceof Error
        ? { type: this.#mask.text(error.name), stack: this.#mask.start(error.stack ?? '', LONGEST.stack) }
        : undefined;
    this.#logger[level]({ ...fields, ...thrown }, '%s', message);
    if (level !== 'error') return;
    if (this.#hasReader) console.error(thrown?.stack || message);
    this.emit('fault', { message, fields, thrown });
  };

  #isRepeat(message: string): boolean {
    if (this.#recent.has(message)) return true;
    this.#recent.add(message);
    setTimeout(() => this.#recent.delete(message), QUIET_MS).unref();
    return false;
  }
}

/** A terminal or a service manager. A detached hub's stderr is a file, which is kept for a failed start. */
function stderrHasReader(): boolean {
  try {
    return !fstatSync(2).isFile();
  } catch {
    return false;
  }
}
