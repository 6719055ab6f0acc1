import { setTimeout as sleep } from 'node:timers/promises';
import { closeBrowser, openWindow } from '../support/browser.ts';
import { bridgeTo, hubWith } from './contenders.ts';
import { judge, show, sideBySide } from './measure.ts';

const SECONDS = 10;
const CALLS_A_SECOND = 1000;
const BURST = 10;

/** How long a click would wait on the Activity screen while calls pour in: the gaps between its frames. */
export async function windowUnderLoad(): Promise<void> {
  await using hub = await hubWith(1, 1);
  await using client = await bridgeTo(hub);
  const page = await openWindow(hub, '/activity');
  await client.echo('echo0_echo');
  await page.getByRole('link', { name: 'echo0_echo' }).waitFor();

  const gaps = page.evaluate(async (seconds) => {
    const times = [performance.now()];
    while (times.at(-1) - times[0] < seconds * 1000) times.push(await new Promise(requestAnimationFrame));
    return times.slice(1).map((time, index) => time - times[index]);
  }, SECONDS);
  const started = performance.now();
  for (let sent = 0; sent < SECONDS * CALLS_A_SECOND; sent += BURST) {
    await sideBySide(BURST, BURST, () => client.echo('echo0_echo'));
    const early = started + (1000 * sent) / CALLS_A_SECOND - performance.now();
    if (early > 0) await sleep(early);
  }
  const rate = Math.round((1000 * SECONDS * CALLS_A_SECOND) / (performance.now() - started));

  const sorted = (await gaps).sort((one, other) => one - other);
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1];
  show(`Between frames at ${rate} calls a second, ms`, { median: at(0.5), p99: at(0.99), longest: at(1) });
  judge('99th percentile, ms', at(0.99), { atMost: 100 });
  await closeBrowser();
}
