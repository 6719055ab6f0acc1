/** Arguments as lines of text. One that a plain line cannot hold is written as a JSON string. */
export function toLines(args: string[]): string {
  return args.map((arg) => (needsQuotes(arg) ? JSON.stringify(arg) : arg)).join('\n');
}

export function fromLines(text: string): string[] {
  const lines = text.split('\n').map((line) => line.trim());
  return lines.filter(Boolean).map((line) => {
    try {
      const arg: unknown = JSON.parse(line);
      return typeof arg === 'string' && needsQuotes(arg) ? arg : line;
    } catch {
      return line;
    }
  });
}

function needsQuotes(arg: string): boolean {
  return /^$|^["\s]|\s$|[\r\n]/.test(arg);
}
