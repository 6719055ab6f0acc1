const WIDEST_CELL = 80;

let asJson = false;

export function useJson(): void {
  asJson = true;
}

/** For one line of the shell. */
export async function withJson<T>(isWanted: boolean, work: () => Promise<T>): Promise<T> {
  const before = asJson;
  asJson ||= isWanted;
  try {
    return await work();
  } finally {
    asJson = before;
  }
}

export function isJson(): boolean {
  return asJson;
}

/** Prints a command's result: the value under `--json`, and otherwise its description. */
export function print<T>(value: T, describe: (value: T) => string): void {
  write(asJson ? JSON.stringify(value, null, 2) : describe(value));
}

/** For a terminal, with styles. Whatever a server wrote must have been through `printable` already. */
export function printStyled(text: string): void {
  if (text) process.stdout.write(`${text}\n`);
}

/** Prints one of a stream of results, on a line of its own. */
export function printLine<T>(value: T, describe: (value: T) => string): void {
  write(asJson ? JSON.stringify(value) : describe(value));
}

/** For all that is not the result. */
export function note(text: string): void {
  console.error(printable(text));
}

/** A server's text must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** On one line, so that it cannot pose as a line of Patchbay's own. */
export function oneLine(text: string): string {
  return printable(text).replace(/\s+/g, ' ').trim();
}

/** With no rows, it gives nothing and notes `whenEmpty`. */
export function table(rows: Record<string, unknown>[], whenEmpty: string): string {
  const [first] = rows;
  if (!first) {
    note(whenEmpty);
    return '';
  }
  const lines = [
    Object.keys(first).map((heading) => heading.toUpperCase()),
    ...rows.map((row) => Object.values(row).map(cell)),
  ];
  const widths = Object.keys(first).map((_, column) =>
    lines.reduce((widest, line) => Math.max(widest, line[column]?.length ?? 0), 0),
  );
  return lines
    .map((line) =>
      line
        .map((text, column) => text.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function localTime(iso: string): string {
  // Swedish dates are in ISO order.
  return new Date(iso).toLocaleString('sv');
}

/** A word as it must be typed in a shell. */
export function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function cell(value: unknown): string {
  const text = String(value ?? '')
    .replace(/\s+/g, ' ')
    .trim();
  return text.length > WIDEST_CELL ? `${text.slice(0, WIDEST_CELL - 1)}…` : text;
}

function write(text: string): void {
  if (text) process.stdout.write(`${process.stdout.isTTY ? printable(text) : text}\n`);
}
