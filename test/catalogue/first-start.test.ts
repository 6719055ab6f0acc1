import { afterEach, expect, test, vi } from 'vitest';
import { describeProgress } from '../../app/catalogue/progress.ts';
import { connect } from '../../app/upstream/connect.ts';
import { Downloads } from '../../app/upstream/processes/downloads.ts';

const MINUTE = 60_000;
const NPM_LINE = 'npm http fetch GET 200 https://packages.example/zod/-/zod-4.1.0.tgz 52ms (cache miss)';

afterEach(() => vi.useRealTimers());

/** Starts a server that never answers, and prints `line` once a minute for half an hour. */
async function silentStart(line: string): Promise<{ failure?: string }> {
  vi.useFakeTimers();
  const downloads = new Downloads();
  const outcome: { failure?: string } = {};
  const transport = { kind: 'stdio', send: async () => {}, close: async () => {} };
  const route = { open: async () => transport, isDownloading: () => downloads.areUnderWay };
  connect({ server: 'slow', route, signal: new AbortController().signal, traffic() {} }).catch(({ code }) => {
    outcome.failure = code;
  });
  for (let minutes = 0; minutes < 30; minutes++) {
    downloads.notice(line);
    await vi.advanceTimersByTimeAsync(MINUTE);
  }
  return outcome;
}

test.each([NPM_LINE, 'Downloading numpy (17.4MiB)', '   Building tool==1.2.0', '4f4fb700ef54: Pulling fs layer'])(
  'a start outlasts its limit while it downloads, and fails once that stalls: %s',
  async (line) => {
    const outcome = await silentStart(line);
    expect(outcome.failure).toBeUndefined();
    await vi.advanceTimersByTimeAsync(12 * MINUTE);
    expect(outcome.failure).toBe('START_TIMED_OUT');
  },
);

test('other output buys no time', async () => {
  expect((await silentStart('Listening on port 3000')).failure).toBe('START_TIMED_OUT');
});

test.each([
  [NPM_LINE, 'Downloading zod-4.1.0'],
  ['npm http fetch GET 200 https://packages.example/@scope%2ftool 9ms', 'Looking up @scope/tool'],
  ['npm http fetch POST 200 https://packages.example/-/npm/v1/security/advisories/bulk 9ms', undefined],
  [' Downloading numpy (17.4MiB)', 'Downloading numpy (17.4MiB)'],
])('progress is put in a few words: %s', (line, words) => {
  expect(describeProgress(line)).toBe(words);
});
