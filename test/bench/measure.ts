import { readdirSync, readFileSync } from 'node:fs';

const TICKS_PER_SECOND = 100;

export function median(values: number[]): number {
  return values.toSorted((one, other) => one - other)[values.length >> 1];
}

export async function timed(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** The median of each measure. They take turns, so that a change in the machine's mood touches them all. */
export async function inTurns(rounds: number, measures: Record<string, () => Promise<number>>) {
  const seen = Object.fromEntries(Object.keys(measures).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++)
    for (const [name, measure] of Object.entries(measures)) seen[name].push(await measure());
  return Object.fromEntries(Object.entries(seen).map(([name, values]) => [name, median(values)]));
}

/** Runs `work` so many times, with `width` of them in flight. */
export async function sideBySide(times: number, width: number, work: () => Promise<unknown>): Promise<void> {
  let left = times;
  const lane = async () => {
    while (left-- > 0) await work();
  };
  await Promise.all(Array.from({ length: width }, lane));
}

export function residentMb(pid: number): number {
  return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
}

export function cpuSeconds(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
}

export function openFiles(pid: number): number {
  return readdirSync(`/proc/${pid}/fd`).length;
}

export function childCount(pid: number): number {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).length;
}

const rounded = (value: number): number => Number(value.toPrecision(3));

export function show(measure: string, figures: Record<string, number>): void {
  const each = Object.entries(figures).map(([name, value]) => `${name} ${rounded(value)}`);
  console.log(`${measure}: ${each.join(', ')}`);
}

/** A missed target fails the run, once every measure has been taken. */
export function judge(what: string, value: number, { atMost = Infinity, atLeast = -Infinity }): void {
  const isMet = value <= atMost && value >= atLeast;
  const target = Number.isFinite(atMost) ? `at most ${atMost}` : `at least ${atLeast}`;
  console.log(`  ${isMet ? 'met   ' : 'MISSED'}  ${what}: ${rounded(value)} (${target})`);
  if (!isMet) process.exitCode = 1;
}
