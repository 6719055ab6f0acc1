import { InvalidArgumentError } from 'commander';

const SECONDS_IN = { s: 1, m: 60, h: 3600, d: 24 * 3600 };

/** For a flag that may be given many times. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** For `--set key=value`, given many times. */
export function assignment(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [key, value] = text.split(/=(.*)/s);
  if (!key || value === undefined) throw new InvalidArgumentError('Write it as NAME=value.');
  return { ...earlier, [key]: value };
}

/** The same, where a key may be repeated. */
export function assignments(text: string, earlier: [string, string][] = []): [string, string][] {
  return [...earlier, ...Object.entries(assignment(text))];
}

/** Also takes `Name: value`, as curl does. */
export function header(text: string, earlier?: Record<string, string>): Record<string, string> {
  return assignment(text.replace(/^([^:=]+): */, '$1='), earlier);
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** In seconds, from text such as `90`, `15m` or `30d`. */
export function duration(text: string): number {
  const [, amount, unit = 's'] = /^(\d+(?:\.\d+)?)([smhd])?$/.exec(text) ?? [];
  if (!amount) throw new InvalidArgumentError('Write it as seconds, or with a unit: 90s, 15m, 12h or 30d.');
  return Number(amount) * SECONDS_IN[unit as keyof typeof SECONDS_IN];
}

/** In bytes, from text such as `500`, `20kb` or `1mb`. */
export function size(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([km]?)b?$/.exec(text.toLowerCase()) ?? [];
  if (!amount) throw new InvalidArgumentError('Write it as bytes, or with a unit: 20kb or 1mb.');
  return Math.round(Number(amount) * 1000 ** ['', 'k', 'm'].indexOf(unit));
}
