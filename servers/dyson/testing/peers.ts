import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { TestContext } from 'vitest';
import type { Settings, Target } from '../../kit/device-kind.ts';
import { type SimulatedPurifier, simulate } from '../simulator/simulate.ts';

export interface WatchedPurifier extends SimulatedPurifier {
  /** The `data` of each STATE-SET that arrived. */
  commands: unknown[];
  /** The client id of each accepted login. */
  logins: string[];
}

/** Starts a simulated purifier for one test. Given an earlier one, it comes back as that unit on the same port. */
export async function startPurifier(
  { onTestFinished }: TestContext,
  like: string | Target = '438',
): Promise<WatchedPurifier> {
  const serial = `TS1-EU-${randomBytes(4).toString('hex')}`;
  const purifier = await simulate(typeof like === 'string' ? { settings: { productType: like, serial } } : like);
  onTestFinished(() => purifier.stop());
  const commands: unknown[] = [];
  const logins: string[] = [];
  purifier.broker.on('clientReady', ({ id }) => logins.push(id));
  purifier.broker.on('publish', ({ topic, payload }) => {
    const message = topic.endsWith('/command') ? JSON.parse(payload.toString()) : {};
    if (message.msg === 'STATE-SET') commands.push(message.data);
  });
  return { ...purifier, commands, logins };
}

export function withSettings({ host, port, settings }: Target, changes: Settings): Target {
  return { host, port, settings: { ...settings, ...changes } };
}

/** A loopback port that hands the first bytes of each connection to `greet`. */
export async function listen(
  { onTestFinished }: TestContext,
  greet: (socket: Socket, first: Buffer) => void,
): Promise<number> {
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    sockets.push(socket);
    socket.on('error', () => {}).once('data', (first: Buffer) => greet(socket, first));
  });
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}
