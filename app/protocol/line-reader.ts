const NEWLINE = 0x0a;
const EDGE_BYTES = 1024;

export interface LineHandlers {
  line(text: string): void;
  /** A line past the limit is dropped. Its two ends are kept, since they usually hold its id. */
  tooLong(head: string, tail: string): void;
}

/** Splits a byte stream into lines in linear time, holding at most `maxBytes` of one line. */
export class LineReader {
  readonly #maxBytes: number;
  readonly #handlers: LineHandlers;
  #chunks: Buffer[] = [];
  #bytes = 0;
  #dropped: { head: Buffer; tail: Buffer } | undefined;

  constructor(maxBytes: number, handlers: LineHandlers) {
    this.#maxBytes = maxBytes;
    this.#handlers = handlers;
  }

  push(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end !== -1; end = chunk.indexOf(NEWLINE, start)) {
      this.#keep(chunk.subarray(start, end));
      this.flush();
      start = end + 1;
    }
    if (start < chunk.length) this.#keep(chunk.subarray(start));
  }

  /** Ends the current line. Call it when the stream ends. */
  flush(): void {
    const [chunks, dropped] = [this.#chunks, this.#dropped];
    this.#chunks = [];
    this.#bytes = 0;
    this.#dropped = undefined;
    if (dropped) {
      this.#handlers.tooLong(dropped.head.toString(), dropped.tail.toString());
      return;
    }
    const text = (chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)).toString().trimEnd();
    try {
      if (text) this.#handlers.line(text);
    } catch (error) {
      // A fault at one line must not cost the lines behind it, which may answer other calls.
      queueMicrotask(() => {
        throw error;
      });
    }
  }

  #keep(part: Buffer): void {
    if (this.#dropped) {
      this.#dropped.tail = Buffer.concat([this.#dropped.tail, part]).subarray(-EDGE_BYTES);
      return;
    }
    this.#chunks.push(part);
    this.#bytes += part.length;
    if (this.#bytes <= this.#maxBytes) return;
    const head = Buffer.concat(this.#chunks, Math.min(this.#bytes, EDGE_BYTES));
    this.#dropped = { head, tail: Buffer.concat(this.#chunks.slice(-EDGE_BYTES)).subarray(-EDGE_BYTES) };
    this.#chunks = [];
  }
}
