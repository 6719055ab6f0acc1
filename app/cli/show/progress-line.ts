import type { Progress } from '../../protocol/definitions.ts';
import { note, oneLine } from '../output.ts';
import { isTerminal, shortened } from './layout.ts';

const BAR_WIDTH = 20;
const ERASE_LINE = '\r\u001B[2K';

/** A call's progress on stderr: a bar that is redrawn on a terminal, and otherwise a line for each step. */
export class ProgressLine {
  #last = '';
  #isDrawn = false;
  #holds = 0;

  show({ progress, total, message = '' }: Progress): void {
    if (!isTerminal(process.stderr)) {
      const line = `${total ? `[${Number(Number(progress).toFixed(2))}/${total}] ` : message ? '' : `[${progress}]`}${message}`;
      if (line !== this.#last) note(line);
      this.#last = line;
    } else if (this.#holds === 0) {
      const text = total ? `${bar(progress / total)} ${message}` : `… ${message || progress}`;
      process.stderr.write(ERASE_LINE + shortened(oneLine(text), (process.stderr.columns || 80) - 1));
      this.#isDrawn = true;
    }
  }

  clear(): void {
    if (this.#isDrawn) process.stderr.write(ERASE_LINE);
    this.#isDrawn = false;
  }

  /** Draws nothing over a question that the person is answering. */
  async holdDuring(work: Promise<void>): Promise<void> {
    this.#holds++;
    await work.finally(() => this.#holds--);
  }
}

function bar(fraction: number): string {
  const done = Math.min(Math.max(fraction || 0, 0), 1);
  return `${'█'.repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')} ${Math.floor(done * 100)}%`;
}
