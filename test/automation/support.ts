import type { TestContext } from 'vitest';
import { startPurifier } from '../../servers/dyson/testing/peers.ts';
import type { TestHub } from '../support/hub.ts';

/** Pairs a simulated purifier that runs in the test's own process, so that the test can set its air. */
export async function pairPurifier(context: TestContext, hub: TestHub, name: string, productType?: string) {
  const purifier = await startPurifier(context, productType);
  purifier.unit.forcedSensors = air(10);
  const { host, port, settings } = purifier;
  await hub.api.devices.pair.mutate({ kind: 'dyson', name, host, port, settings });
  return purifier;
}

/** What the sensors report for this much PM2.5, with a VOC index of 6. */
export function air(pm25: number | 'FAIL') {
  const text = String(pm25).padStart(4, '0');
  return { pm25: text, p25r: text, va10: '0060' };
}

export async function cancelAll({ api }: TestHub): Promise<void> {
  for (const { id } of await api.automation.list.query()) await api.automation.cancel.mutate({ id });
}

export async function lastRunOf({ api }: TestHub, id: string) {
  return (await api.automation.get.query({ id })).lastRun;
}
