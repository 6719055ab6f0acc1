import { once } from 'node:events';
import { WebSocket } from 'ws';
import { z } from 'zod';
import { asText } from '../../kit/as-text.ts';
import type { Address } from '../../kit/device-kind.ts';
import { refusal } from '../failures.ts';
import { NIRYO_PORT } from '../settings.ts';
import { ignore } from '../waiting.ts';

const CONNECT_MS = 3000;
const CALL_MS = 5000;

const Message = z.object({
  op: z.string(),
  id: z.string().optional(),
  topic: z.string().optional(),
  level: z.string().optional(),
  result: z.boolean().optional(),
  values: z.unknown().optional(),
  msg: z.unknown().optional(),
});

const stamp = z.number().optional();
const JointState = z.object({
  header: z.object({ stamp: z.object({ secs: stamp, nsecs: stamp, sec: stamp, nanosec: stamp }) }).optional(),
  name: z.array(z.string()),
  // NaN arrives as null.
  position: z.array(z.number().nullable()),
});

/** The named joints of a `sensor_msgs/JointState`, with its time. Undefined if one is missing. */
export function readJointState(message: unknown, names: string[]): { angles: number[]; seconds: number } | undefined {
  const { data } = JointState.safeParse(message);
  const angles = names.map((name) => data?.position[data.name.indexOf(name)]);
  if (!angles.every((angle) => typeof angle === 'number')) return undefined;
  const { secs, nsecs, sec, nanosec } = data?.header?.stamp ?? {};
  return { angles, seconds: (secs ?? sec ?? 0) + (nsecs ?? nanosec ?? 0) / 1e9 };
}

/** A client of rosbridge v2, for ROS 1 and ROS 2. Write types as `package/Type`, which both accept. */
export class Rosbridge {
  readonly #socket: WebSocket;
  readonly #calls = new Map<string, (error: string | undefined, values?: unknown) => void>();
  readonly #listeners = new Map<string, (message: unknown) => void>();
  #lastId = 0;

  private constructor(socket: WebSocket, onLost: () => void) {
    this.#socket = socket;
    socket.on('message', (text) => this.#receive(String(text)));
    socket.on('close', () => {
      for (const settle of this.#calls.values()) settle('the connection was lost');
      onLost();
    });
  }

  static async open({ host, port }: Address, onLost: () => void = ignore, signal?: AbortSignal): Promise<Rosbridge> {
    // A Niryo reads "GET" as the length of a long message, and hangs until it is restarted.
    if (port === NIRYO_PORT)
      throw refusal(
        'WRONG_PORT',
        `Port ${port} is a Niryo's own, and not rosbridge.`,
        'Use port 9090, or pair it as a Niryo.',
      );
    try {
      const url = `ws://${host.includes(':') ? `[${host}]` : host}:${port}/`;
      const socket = new WebSocket(url, { handshakeTimeout: CONNECT_MS, perMessageDeflate: false });
      signal?.addEventListener('abort', () => socket.terminate());
      await once(socket.on('error', ignore), 'open');
      return new Rosbridge(socket, onLost);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      throw refusal(
        'UNREACHABLE',
        `No rosbridge answers at ${host}, port ${port} (${code ?? message}).`,
        "Check the address, and start rosbridge on the arm's computer with the Interbotix messages on its path.",
      );
    }
  }

  get isOpen(): boolean {
    return this.#socket.readyState === WebSocket.OPEN;
  }

  call<Schema extends z.ZodType>(service: string, args: object, schema: Schema): Promise<z.output<Schema>> {
    const id = `call-${++this.#lastId}`;
    return new Promise((resolve, reject) => {
      const settle = (error: string | undefined, values?: unknown): void => {
        clearTimeout(timer);
        this.#calls.delete(id);
        const parsed = schema.safeParse(values);
        if (error === undefined && parsed.success) resolve(parsed.data);
        else {
          const reason = `The service ${service} failed: ${error ?? 'its answer has another shape'}.`;
          reject(refusal('SERVICE_FAILED', reason, "Check that the arm's driver is running."));
        }
      };
      const timer = setTimeout(settle, CALL_MS, 'it did not answer');
      this.#calls.set(id, settle);
      if (this.isOpen) this.#send({ op: 'call_service', id, service, args });
      else settle('the connection was lost');
    });
  }

  /** Each topic's type. Empty where rosapi is absent. */
  async topics(): Promise<Map<string, string>> {
    const Topics = z.object({ topics: z.array(z.string()), types: z.array(z.string()).default([]) });
    const { topics = [], types = [] } = (await this.call('/rosapi/topics', {}, Topics).catch(ignore)) ?? {};
    return new Map(topics.map((topic, index) => [topic, types[index]?.replace('/msg/', '/') ?? '']));
  }

  /** Returns the function that unsubscribes. */
  subscribe(topic: string, type: string, listener: (message: unknown) => void, throttleMs = 0): () => void {
    this.#listeners.set(topic, listener);
    this.#send({ op: 'subscribe', id: topic, topic, type, throttle_rate: throttleMs, queue_length: 1 });
    return () => {
      this.#listeners.delete(topic);
      this.#send({ op: 'unsubscribe', id: topic, topic });
    };
  }

  /** Nothing says when this has taken effect, so do it well before publishing. */
  advertise(topic: string, type: string): void {
    this.#send({ op: 'advertise', id: topic, topic, type });
  }

  publish(topic: string, message: object): void {
    this.#send({ op: 'publish', topic, msg: message });
  }

  close(): void {
    this.#socket.terminate();
  }

  #send(message: object): void {
    this.#socket.send(JSON.stringify(message), ignore);
  }

  #receive(text: string): void {
    const { op, id = '', topic = '', level, result, values, msg } = parse(text) ?? {};
    if (op === 'publish') this.#listeners.get(topic)?.(msg);
    if (op === 'service_response') this.#calls.get(id)?.(result === false ? asText(values) : undefined, values);
    // Some bridges report a failed call only this way.
    if (op === 'status' && level === 'error') this.#calls.get(id)?.(asText(msg));
  }
}

function parse(text: string): z.output<typeof Message> | undefined {
  try {
    return Message.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
