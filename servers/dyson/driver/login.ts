import { createHash, randomUUID } from 'node:crypto';
import { connect, type Socket } from 'node:net';
import { MqttClient } from 'mqtt';
import type { Address } from '../../kit/device-kind.ts';
import type { PurifierSettings } from '../settings.ts';
import { loginFailure } from './failures.ts';

export interface Login extends Address, PurifierSettings {
  clientId: string;
}

export interface Link {
  client: MqttClient;
  socket: Socket;
}

type Refusal = { code: string | number | undefined };

const LOGIN_TIMEOUT_MS = 6000;
const LEVEL_REFUSED = 1;
const ID_REFUSED = 2;

/** Purifiers keep a dead slot for each id that they have seen, and MQTT 3.1 allows 23 characters. */
export function stableClientId(owner: string, serial: string): string {
  return `patchbay${createHash('sha256').update(`${owner}\n${serial}`).digest('hex').slice(0, 15)}`;
}

/** Opens an MQTT connection, working round the two ways in which firmware turns down a good login. */
export async function logIn(login: Login, signal: AbortSignal): Promise<Link> {
  const deadline = performance.now() + LOGIN_TIMEOUT_MS;
  let level: 3 | 4 = 3;
  let outcome = await attempt(login, level, deadline, signal);
  if ('code' in outcome && (outcome.code === LEVEL_REFUSED || hungUp(outcome))) {
    const second = await attempt(login, 4, deadline, signal);
    // After a hang-up, level 4 is only a guess. If it fares no better, the id is the next suspect.
    const noBetter = 'code' in second && (second.code === LEVEL_REFUSED || hungUp(second));
    if (outcome.code === LEVEL_REFUSED || !noBetter) [level, outcome] = [4, second];
  }
  // Some firmware resets an id that returns before its last keepalive has run out.
  if ('code' in outcome && (outcome.code === ID_REFUSED || hungUp(outcome))) {
    const clientId = stableClientId(randomUUID(), login.serial);
    outcome = await attempt({ ...login, clientId }, level, deadline, signal);
  }
  signal.throwIfAborted();
  if ('code' in outcome) throw loginFailure(login, outcome.code);
  return outcome;
}

function hungUp({ code }: Refusal): boolean {
  return code === undefined || code === 'ECONNRESET' || code === 'EPIPE';
}

function attempt(login: Login, level: 3 | 4, deadline: number, signal: AbortSignal): Promise<Link | Refusal> {
  signal.throwIfAborted();
  const socket = connect({ host: login.host, port: login.port, noDelay: true });
  const client = new MqttClient(() => socket, {
    protocolId: level === 3 ? 'MQIsdp' : 'MQTT',
    protocolVersion: level,
    clientId: login.clientId,
    username: login.serial,
    password: login.credential,
    reconnectPeriod: 0,
  });
  return new Promise((resolve) => {
    const timer = setTimeout(() => fail('ETIMEDOUT'), Math.max(1, deadline - performance.now()));
    const abort = (): void => fail('ABORTED');
    function settle(outcome: Link | Refusal): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
      resolve(outcome);
    }
    function fail(code: Refusal['code']): void {
      socket.destroy();
      settle({ code });
    }
    signal.addEventListener('abort', abort);
    client.once('connect', () => settle({ client, socket }));
    // Stays on after the login, so that any later error ends the connection.
    client.on('error', (error) => fail('code' in error ? error.code : undefined));
    client.once('close', () => fail(undefined));
  });
}
