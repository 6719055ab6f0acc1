import { once } from 'node:events';
import type { TestHub } from './hub.ts';

/** Runs `patchbay simulate dyson` until the hub is disposed of, and gives what pairing needs. */
export async function simulate(hub: TestHub) {
  const child = hub.spawn(['simulate', 'dyson', '--json']);
  const [printed] = await once(child.stdout, 'data');
  return { ...JSON.parse(printed), child };
}

export function pairingFlags({ host, port, serial, productType }): string[] {
  return [
    '--host',
    host,
    '--port',
    String(port),
    '--set',
    `serial=${serial}`,
    '--set',
    `productType=${productType}`,
    '--secret',
    'credential',
  ];
}
