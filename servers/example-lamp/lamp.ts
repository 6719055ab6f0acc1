import { isIPv6 } from 'node:net';
import { z } from 'zod';
import type { Address } from '../kit/device-kind.ts';
import type { DeviceState } from '../kit/device-state.ts';
import { messageOf } from '../kit/errors.ts';
import type { Device } from '../kit/fleet.ts';
import { HttpClient } from '../kit/http/client.ts';
import type { DeviceConfig } from '../kit/manifest.ts';

const POLL_MS = 10_000;

const Reply = z.object({ serial: z.string(), percent: z.number() });
type Reply = z.output<typeof Reply>;

/** The lamp answers a GET, and a PUT of a brightness, with its state. */
export function askLamp({ host, port }: Address, signal: AbortSignal, percent?: number): Promise<Reply> {
  const client = new HttpClient({
    service: 'The lamp',
    baseUrl: `http://${isIPv6(host) ? `[${host}]` : host}:${port}`,
  });
  const change = percent === undefined ? {} : { method: 'PUT', body: String(percent) };
  return client.json(Reply, { path: '/state', signal, ...change });
}

export class Lamp implements Device {
  readonly config: DeviceConfig;
  readonly #stopped = new AbortController();
  #last: { reply?: Reply; lastSeen: string | null; problem: string | null } = { lastSeen: null, problem: null };
  #onChange = (): void => {};
  #firstPoll = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;

  constructor(config: DeviceConfig) {
    this.config = config;
  }

  start(onChange: () => void): void {
    const poll = async (): Promise<void> => {
      // A failure shows in the state.
      await this.ask(this.#stopped.signal).catch(() => {});
    };
    this.#onChange = onChange;
    this.#firstPoll = poll();
    this.#timer = setInterval(poll, POLL_MS);
  }

  started(): Promise<void> {
    return this.#firstPoll;
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#stopped.abort();
  }

  state(): DeviceState {
    const { reply, ...history } = this.#last;
    if (!reply) return { ...history, online: false, summary: 'Offline', readings: [], status: null };
    const readings = [{ key: 'percent', label: 'Brightness', value: reply.percent, unit: '%' }];
    return { ...history, online: true, summary: reply.percent > 0 ? 'On' : 'Off', readings, status: reply };
  }

  async ask(signal: AbortSignal, percent?: number): Promise<Reply> {
    try {
      const reply = await askLamp(this.config, signal, percent);
      this.#last = { reply, lastSeen: new Date().toISOString(), problem: null };
      return reply;
    } catch (error) {
      if (!signal.aborted) this.#last = { lastSeen: this.#last.lastSeen, problem: messageOf(error) };
      throw error;
    } finally {
      this.#onChange();
    }
  }
}
