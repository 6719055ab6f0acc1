import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Clockwork } from './clockwork.ts';
import { RuleStore } from './rule-store.ts';
import { HOUR, MINUTE } from './times.ts';

const START = '2027-01-04T07:58:00.000Z';
const TRIGGER = { type: 'trigger', device: { kind: 'fan', id: '1', name: 'Fan' }, condition: 'dust > 5' };
let folder: string;
let path: string;
let store: RuleStore;
let clockwork: Clockwork;
let events: string[];
let holds: boolean | null;

function start(): void {
  const heard = (what) => (_rule, detail) =>
    void events.push([what, new Date().toISOString().slice(8, 16), detail].join(' ').trim());
  store = new RuleStore(path);
  clockwork = new Clockwork(store, { run: heard('run'), skip: heard('skip') }, { holds: () => holds });
  clockwork.start();
}

function add(when, id = 'one'): void {
  const target = { server: 'fan', tool: 'set', name: 'fan_set' };
  store.update((rules) => [...rules, { id, client: 'app', createdAt: START, handledUntil: START, when, target }]);
}

const pass = (ms: number) => vi.advanceTimersByTime(ms);
/** Timers stand still, as they do in sleep or when the clock is set. */
const jump = (ms: number) => vi.setSystemTime(Date.now() + ms);

function restartAfter(ms: number): void {
  clockwork.stop();
  jump(ms);
  start();
}

function read(...answers): void {
  for (holds of answers) clockwork.readingsChanged();
}

beforeEach(() => {
  vi.stubEnv('TZ', 'UTC');
  vi.useFakeTimers({ now: new Date(START) });
  folder = mkdtempSync(join(tmpdir(), 'patchbay-'));
  path = join(folder, 'automation.json');
  [events, holds] = [[], null];
  start();
});

afterEach(() => {
  clockwork.stop();
  vi.useRealTimers();
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

describe('a schedule', () => {
  test('runs at its time and no sooner, once, also across restarts', () => {
    add({ type: 'once', at: '2027-01-04T08:00:00Z' });
    pass(2 * MINUTE - 1);
    expect(events).toEqual([]);
    restartAfter(10_000);
    pass(MINUTE);
    restartAfter(0);
    pass(MINUTE);
    expect(events).toEqual(['run 04T08:00']);
  });

  test.each([
    ['asleep', jump],
    ['not running', restartAfter],
  ])('that was missed while %s is skipped, or caught up on once', (_why, miss) => {
    add({ type: 'cron', cron: '0 8 * * *' });
    add({ type: 'cron', cron: '0 8 * * *', catchUp: true }, 'two');
    miss(72 * HOUR);
    pass(3 * MINUTE);
    expect(events).toEqual([
      expect.stringMatching(/^skip 07T07:58 It was due at 2027-01-04T08:00:00\+00:00, while/),
      'run 07T07:58 to catch up on 2027-01-04T08:00:00+00:00',
      'run 07T08:00',
      'run 07T08:00',
    ]);
  });

  test('that is due on waking runs once devices have had time to reconnect', () => {
    add({ type: 'cron', cron: '0 * * * *' });
    jump(2 * HOUR + 2 * MINUTE);
    pass(15_000);
    expect(events).toEqual([]);
    pass(20_000);
    expect(events).toEqual([expect.stringMatching(/^skip 04T10:00/), 'run 04T10:00']);
  });

  test('is not repeated by a clock that goes back a little, nor silenced by one that had been far ahead', () => {
    add({ type: 'cron', cron: '0 8 * * *' });
    pass(3 * MINUTE);
    jump(-3 * MINUTE);
    pass(3 * MINUTE);
    expect(events.splice(0)).toEqual(['run 04T08:00']);
    jump(-48 * HOUR - 3 * MINUTE);
    pass(3 * MINUTE);
    expect(events).toEqual(['run 02T08:00']);
  });
});

describe('a trigger', () => {
  test('fires on becoming true, and not again after a gap in the readings or a restart', () => {
    add({ ...TRIGGER, cooldownMinutes: 0 });
    read(null, false, true, true, null, true);
    restartAfter(HOUR);
    read(null, true);
    expect(events).toEqual(['run 04T07:58 since dust > 5']);
    read(false, null, true);
    expect(events).toHaveLength(2);
  });

  test('waits out its cool-down, across a restart, and then fires only if it still holds', () => {
    add({ ...TRIGGER, cooldownMinutes: 2 });
    read(true, false, true, false, true);
    restartAfter(0);
    pass(2 * MINUTE + 5000);
    read(false, true, false);
    pass(3 * MINUTE);
    expect(events).toEqual(['run 04T07:58 since dust > 5', 'run 04T08:00 since dust > 5']);
  });
});

describe('the file', () => {
  test.each([
    ['cut short', (text) => text.slice(0, -20), 'is not valid JSON'],
    ['from a later release', (text) => text.replace('"version": 1', '"version": 2'), 'newer Patchbay'],
    ['given a bad pattern', (text) => text.replace('0 8 *', '0 88 *'), 'rules.0.when.cron'],
  ])('is never replaced when %s, and is taken up again once mended', (_how, damage, problem) => {
    add({ type: 'cron', cron: '0 8 * * *' });
    const whole = readFileSync(path, 'utf8');
    writeFileSync(path, damage(whole));
    restartAfter(0);
    pass(2 * MINUTE + 10_000);
    expect(() => add(TRIGGER, 'two')).toThrow(problem);
    store.note('one', { held: true });
    expect([store.problem, events, readFileSync(path, 'utf8')]).toEqual([
      expect.stringContaining(problem),
      [],
      damage(whole),
    ]);
    writeFileSync(path, Buffer.from(`\uFEFF// mended\r\n${whole}`, 'utf16le'));
    pass(10_000);
    expect([store.problem, events]).toEqual([undefined, ['run 04T08:00']]);
  });
});
