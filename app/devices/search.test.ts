import { expect, test } from 'vitest';
import { neighbours, search } from './search.ts';

const never = new AbortController().signal;
const confined = { discovery: { interface: '127.0.0.1' }, devices: [] };
const card = (address, netmask = '255.255.255.0') => ({ family: 'IPv4', address, netmask });

/** Its probe opens no socket. */
function lamps(answer, fixedAddresses?) {
  const seen = { hosts: [], open: 0, mostOpen: 0 };
  async function probe({ host }) {
    seen.hosts.push(host);
    seen.mostOpen = Math.max(seen.mostOpen, ++seen.open);
    await new Promise(setImmediate);
    seen.open--;
    return answer(host);
  }
  return { seen, kind: { kind: 'lamp', title: 'lamp', defaultPort: 7, search: { probe, fixedAddresses } } };
}

test('a subnet is private, and at most the 254 addresses round this computer', () => {
  const large = neighbours([
    card('10.4.7.20', '255.255.0.0'),
    card('10.4.7.21'),
    card('203.0.113.5'),
    card('127.0.0.1'),
  ]);
  expect([large.length, large[0], large.at(-1)]).toEqual([254, '10.4.7.1', '10.4.7.254']);
  expect(neighbours([card('192.168.1.70', '255.255.255.252')])).toEqual(['192.168.1.69', '192.168.1.70']);
  expect(neighbours([card('172.16.0.9', '255.255.255.255')])).toEqual([]);
});

test('a search asks each address once, a few at a time, and leaves a paired device alone', async () => {
  const { kind, seen } = lamps((host) =>
    host === '127.0.0.9' ? { model: 'Lamp', settings: {} } : Promise.reject(new Error('No')),
  );
  const devices = [{ kind: 'lamp', id: 'A', name: 'Desk', model: 'Lamp', host: '127.0.0.3', port: 7, settings: {} }];
  expect(await search(kind, 'subnet', { ...confined, devices }, never)).toMatchObject([
    { host: '127.0.0.3', pairedAs: 'Desk' },
    { host: '127.0.0.9', port: 7, pairedAs: null },
  ]);
  expect([seen.hosts.length, new Set(seen.hosts).size, seen.mostOpen]).toEqual([253, 253, 16]);
});

test('a search ends when it is called off', async () => {
  const cancel = new AbortController();
  const { kind, seen } = lamps(() => cancel.abort());
  await expect(search(kind, 'subnet', confined, cancel.signal)).rejects.toThrow('aborted');
  expect(seen.hosts).toHaveLength(16);
});

test('fixed addresses outside the confining interface are not asked', async () => {
  const { kind, seen } = lamps(() => undefined, ['192.0.2.1', '127.0.0.2']);
  await search(kind, 'fixed', confined, never);
  expect(seen.hosts).toEqual(['127.0.0.2']);
  await expect(search(lamps(() => undefined).kind, 'fixed', confined, never)).rejects.toThrow('at fixed addresses');
});
