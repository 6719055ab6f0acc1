import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { findInstallation } from '../../app/home/installation.ts';
import { startHub } from '../../app/hub.ts';
import { unrulyHttp } from '../fixtures/unruly-http.ts';
import { ROOT, TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly, addUrl, isAlive } from '../support/unruly.ts';

afterEach(() => vi.useRealTimers());

test('fault 25: when the clock jumps, a stale process is replaced, a reset session reopened, and a sound one kept', async () => {
  vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'] });
  const scratch = await TestHub.create();
  // In this process, so that its clock can be moved.
  const hub = await startHub({ home: scratch.home, installation: findInstallation(join(ROOT, 'dist')) });
  try {
    await using remote = await unrulyHttp({ noStream: true });
    await addUrl(scratch, 'far', `${remote.origin}/mcp`, { keepRunning: true });
    const stale = await addUnruly(scratch, 'stale', {}, { keepRunning: true });
    const sound = await addUnruly(scratch, 'sound');
    await using client = await connectRaw(scratch);

    process.kill(stale.pids()[0], 'SIGSTOP');
    await remote.restart();
    vi.setSystemTime(Date.now() + 8 * 3600_000);
    vi.advanceTimersToNextTimer().advanceTimersByTime(15_000);

    await expect.poll(() => stale.pids().map(isAlive), { timeout: 40_000 }).toEqual([false, true]);
    await expect.poll(() => remote.events('session')).toHaveLength(2);
    for (const id of ['far', 'stale', 'sound']) expect(await client.json(`${id}_echo`, { id })).toEqual({ id });
    expect(sound.pids()).toHaveLength(1);
  } finally {
    await hub.stop();
    await scratch.dispose();
  }
});
