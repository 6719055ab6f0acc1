import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CallLog } from '../../app/activity/call-log.ts';
import { actingAs, currentActor } from '../../app/activity/changes/actor.ts';
import { homeAt } from '../../app/home/home.ts';
import { log, logTo } from '../../app/log.ts';
import { eventOf } from '../../app/monitoring/error-reports.ts';
import { HubLog } from '../../app/monitoring/hub-log.ts';
import { Metrics } from '../../app/monitoring/metrics.ts';
import { Outbox } from '../../app/monitoring/outbox.ts';
import { readHubLog } from '../../app/monitoring/read-hub-log.ts';
import { Mask } from '../../app/secrets/mask.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startCollector } from './collector.ts';

function scratchHome() {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const home = homeAt(folder.path);
  mkdirSync(home.logs);
  return home;
}

function openHubLog(home) {
  const mask = new Mask();
  mask.add('hunter2"value');
  const hubLog = new HubLog(home, mask);
  onTestFinished(logTo(hubLog.write));
  return hubLog;
}

test('the hub’s log rotates, and keeps its newest lines', () => {
  const home = scratchHome();
  openHubLog(home);
  for (let line = 0; line < 2000; line++) log.info(`${line} %s ${'x'.repeat(1900)}`);
  expect(readdirSync(home.logs)).toEqual(['hub.log', 'hub.log.1']);
  expect(statSync(`${home.hubLog}.1`).size).toBeLessThan(1_100_000);
  expect(readHubLog(home, 1)).toMatchObject([
    { level: 'info', pid: process.pid, msg: expect.stringMatching(/^1999 %s x/) },
  ]);
});

test('a fault that repeats is logged and reported once, masked, with its stack', () => {
  const home = scratchHome();
  const events = [];
  const echoed = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => echoed.mockRestore());
  openHubLog(home).on('fault', (fault) => events.push(eventOf(fault)));
  for (let count = 0; count < 3; count++) log.fault(new TypeError('Cannot read hunter2"value'));
  const lines = readHubLog(home, 10);
  expect(lines).toMatchObject([{ level: 'error', type: 'TypeError', msg: 'Cannot read [secret]' }]);
  expect(events).toMatchObject([{ exception: { values: [{ type: 'TypeError', value: 'Cannot read [secret]' }] } }]);
  expect(events[0].exception.values[0].stacktrace.frames.at(-1).filename).toBe('bounds.test.ts');
  expect(JSON.stringify([lines, events, echoed.mock.calls])).not.toContain('hunter2');
});

test('made-up clients and tools add no series past the limit, and lose no count', async () => {
  const metrics = new Metrics();
  const call = (_, index) => ({
    summary: { client: `"c\n${index}`, server: null, tool: `t${index}`, outcome: 'error', durationMs: 1 },
  });
  metrics.count(Array.from({ length: 5000 }, call));
  const state = { approvals: [], connectedClients: [], servers: [], devices: [], paused: false };
  const lines = (await (await metrics.respond(state, 0)).text()).split('\n');
  expect(lines.filter((line) => line.startsWith('patchbay_client_calls_total'))).toHaveLength(101);
  expect(lines).toContain('patchbay_client_calls_total{client="(other)",outcome="error"} 4900');
  expect(lines).toContain('patchbay_calls_total{server="(none)",tool="(none)",outcome="error"} 5000');
});

test('an outbox keeps only the newest items, and sends them as the hub stops', async () => {
  using collector = await startCollector();
  const outbox = new Outbox(
    { noun: 'Items', url: collector.url, batch: 2, kept: 3, headers: async () => ({}), body: String },
    () => {},
  );
  outbox.add([1, 2, 3, 4, 5]);
  await outbox.close({ sendRest: true });
  expect(collector.requests.map(({ body }) => body)).toEqual(['3,4', '5']);
});

test('the oldest changes go first past 10,000', () => {
  const callLog = new CallLog(join(scratchHome().root, 'calls.db'));
  callLog.changes.add(
    'CLI',
    Array.from({ length: 10_005 }, (_, index) => String(index + 1)),
  );
  const kept = callLog.changes.list({ search: '', limit: 20_000 });
  callLog.close();
  expect([kept.length, kept.at(-1).text]).toEqual([10_000, '6']);
});

test('what a request leaves running is no longer done in its name', async () => {
  const gate = Promise.withResolvers();
  const { now, later } = await actingAs('tray', async () => ({
    now: currentActor(),
    later: gate.promise.then(currentActor),
  }));
  gate.resolve();
  expect([now, await later]).toEqual(['tray', 'hub']);
});
