import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../test/support/scratch.ts';
import { CallLog } from './call-log.ts';

const DAY_MS = 24 * 3600_000;

function logOf(count, change = (_id) => ({}), text = '{}') {
  const folder = scratchFolder();
  const log = new CallLog(join(folder.path, 'calls.db'));
  onTestFinished(() => {
    log.close();
    folder.remove();
  });
  const at = new Date().toISOString();
  const payload = { text, cut: false };
  const call = (id) => ({
    summary: {
      id,
      at,
      client: 'c',
      server: 's',
      tool: 't',
      outcome: 'ok',
      durationMs: id,
      error: null,
      decisions: [],
      ...change(id),
    },
    payloads: { arguments: payload, result: payload },
  });
  log.save(Array.from({ length: count }, (_, index) => call(index + 1)));
  log.prune();
  return log;
}

test('calls older than 90 days are dropped', () => {
  const log = logOf(3, (id) => ({ at: new Date(Date.now() - [91, 89, 2][id - 1] * DAY_MS).toISOString() }));
  expect(log.summaries({}, 10).map(({ id }) => id)).toEqual([3, 2]);
});

test('the oldest go first past 100,000 calls', () => {
  const log = logOf(100_003);
  expect([log.count({}), log.summaries({ before: 5 }, 10).map(({ id }) => id)]).toEqual([{ ok: 100_000 }, [4]]);
});

test('the oldest go first past 256 MB', () => {
  const log = logOf(2010, undefined, 'x'.repeat(63_900));
  expect([log.count({}), log.lastId()]).toEqual([{ ok: 2000 }, 2010]);
});

test('a bucket counts calls and errors, and gives their median and 95th percentile', () => {
  const log = logOf(100, (id) => ({ outcome: id % 10 === 0 ? 'error' : 'ok' }));
  expect(log.buckets({}, DAY_MS, 3).filter(({ calls }) => calls > 0)).toMatchObject([
    { calls: 100, errors: 10, medianMs: 50, p95Ms: 95 },
  ]);
});
