import { join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { findInstallation } from '../../app/home/installation.ts';
import { startHub } from '../../app/hub.ts';
import { decodeAirQuality } from '../../servers/dyson/protocol/air-quality.ts';
import { ReadingLog } from '../../servers/dyson/stored/reading-log.ts';
import { isStale } from '../../servers/robot/table/objects.ts';
import { ROOT, TestHub } from '../support/hub.ts';
import { scratchFolder } from '../support/scratch.ts';
import { call } from './support.ts';

const DAY_MS = 24 * 3600_000;
const START = Date.now();
const setDay = (day: number) => vi.useFakeTimers({ toFake: ['Date'], now: START + day * DAY_MS });

afterEach(() => vi.useRealTimers());

test('a clock that is years wrong, and then put right, costs no call, token or schedule', async () => {
  await using scratch = await TestHub.create();
  const { api } = scratch;
  /** Runs a hub in this process, where its clock can be set, and gives the days in its log. */
  async function visit(day, work?) {
    vi.useRealTimers();
    setDay(day);
    const hub = await startHub({ home: scratch.home, installation: findInstallation(join(ROOT, 'dist')) });
    try {
      await call(scratch, 'automation_list_schedules', { day });
      await work?.();
      const calls = await api.calls.records.query({ filter: { client: 'cli' }, limit: 20 });
      return calls.flatMap((each) => each.arguments.day ?? []).reverse();
    } finally {
      await hub.stop();
    }
  }
  let before: unknown;
  const stored = async () => [await api.tokens.list.query(), (await api.automation.list.query()).map(({ id }) => id)];

  await visit(-80);
  await visit(0, async () => {
    await api.tokens.create.mutate({ client: 'script', expiresInSeconds: 3600 });
    await api.automation.save.mutate({
      tool: 'automation_list_schedules',
      when: { kind: 'schedule', cron: '0 7 * * *' },
    });
    before = await stored();
  });
  expect(await visit(3650)).toEqual([-80, 0, 3650]);
  expect(await visit(3650.5)).toEqual([-80, 0, 3650, 3650.5]);
  expect(await visit(-3650)).toEqual([-80, 0, 3650, 3650.5, -3650]);
  expect(await visit(0.01, async () => expect(await stored()).toEqual(before))).toEqual([-80, 0, 3650, 3650.5, 0.01]);

  // Time that has really passed still counts, from the second day of use.
  await visit(30);
  expect(await visit(31.5)).toEqual([0, 3650, 3650.5, 0.01, 30, 31.5]);
});

test("a leap costs none of a purifier's history", () => {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  for (const day of [-20, 0, 400]) {
    vi.useRealTimers();
    setDay(day);
    const log = new ReadingLog(folder.path);
    log.record('unit', decodeAirQuality({ p25r: '0010' }));
    if (day === 400) expect(log.history('unit', { hours: 720, points: 30, until: START }).points).toHaveLength(2);
    log.close();
  }
});

test('a clock that goes back does not keep the place of an object fresh for the arm', () => {
  setDay(-1);
  expect([isStale(Date.now()), isStale(START)]).toEqual([false, true]);
});
