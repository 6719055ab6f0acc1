import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { type Heard, type Scripted, WIRE_FORMATS } from './wire-formats.ts';

export const MODELS = ['large', 'small'];

interface Step extends Scripted {
  /** Refuses the request. */
  status?: number;
  headers?: Record<string, string>;
  /** Ends the stream before its last events: in good order, or by breaking the connection. */
  cut?: 'closed' | 'broken';
  /** The last events wait for it. */
  until?: Promise<unknown>;
}

type Script = Step | ((heard: Heard) => Step);

/** A scripted stand-in for every kind of provider, on loopback. It is no model: it plays back the steps it is given. */
export class ScriptedProvider {
  url = '';
  heard: (Heard & { body: string; isClosed: boolean })[] = [];
  #script: Script[] = [];
  readonly #server = createServer((request, response) => void this.#answer(request, response));

  static async start(): Promise<ScriptedProvider> {
    const provider = new ScriptedProvider();
    await once(provider.#server.listen(0, '127.0.0.1'), 'listening');
    provider.url = `http://127.0.0.1:${provider.#server.address().port}`;
    return provider;
  }

  /** Begins afresh, with one step for each request to come. */
  play(...script: Script[]): void {
    this.#script = script;
    this.heard = [];
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  async #answer(request: IncomingMessage, response: ServerResponse) {
    const { pathname } = new URL(request.url, this.url);
    const send = (status: number, body: unknown, headers = {}) =>
      response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
    const refuse = (code: number, message: string, headers?) =>
      send(code, { type: 'error', error: { type: 'error', code, status: 'ERROR', message } }, headers);
    if (/^(\/openai)?\/v1(beta)?\/models$/.test(pathname)) {
      const models = [
        ...MODELS.map((name) => ({ name: `models/${name}`, supportedGenerationMethods: ['generateContent'] })),
        { name: 'models/embedder', supportedGenerationMethods: ['embedContent'] },
      ];
      return send(200, pathname.includes('beta') ? { models } : { data: MODELS.map((id) => ({ id })) });
    }
    const format = WIRE_FORMATS.find(({ path }) => path.test(pathname));
    if (!format) return refuse(404, 'No such path');
    const body = await text(request);
    const heard = { ...format.hear(JSON.parse(body), request.headers, pathname), body, isClosed: false };
    this.heard.push(heard);
    response.on('close', () => (heard.isClosed = true));
    const fault = faultIn(heard);
    if (fault) return refuse(400, fault);
    const next = this.#script.shift() ?? { status: 500, text: 'The script has ended' };
    const step = typeof next === 'function' ? next(heard) : next;
    if (step.status) return refuse(step.status, step.text ?? 'Refused', step.headers);

    const write = (events) =>
      new Promise((resolve) => {
        const lines = events.map((each) =>
          each.type
            ? `event: ${each.type}\ndata: ${JSON.stringify(each)}`
            : `data: ${each.length ? each : JSON.stringify(each)}`,
        );
        response.write(`${lines.join('\n\n')}\n\n`, resolve);
      });
    const events = format.events(step);
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    await write(events.body);
    await step.until;
    if (step.cut === 'broken') return response.destroy();
    if (!step.cut) await write(events.end);
    response.end();
  }
}

/** What real providers refuse. */
function faultIn({ items }: Heard): string | undefined {
  const idsOf = (type: string) => items.filter((item) => item.type === type).map(({ id }) => id);
  const calls = idsOf('call');
  if (items[0]?.type !== 'user') return 'The first message must be from the user';
  if (items.at(-1).type === 'said') return 'The last message must not be from the model';
  if (items.some(({ text }) => !text.trim())) return 'A message is empty';
  if (items.some(({ type, text }) => type === 'call' && !/^[\w-]{1,64}$/.test(text))) return 'A name is not valid';
  if (calls.join() !== idsOf('result').join()) return 'Each call must have its result';
  if (new Set(calls.filter(Boolean)).size < calls.filter(Boolean).length) return 'The ids of calls must be unique';
  return undefined;
}
