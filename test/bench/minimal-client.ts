import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get, request } from 'node:http';

/** The same few lines of JSON-RPC over each transport, so that no contender pays for an SDK. */
export class MinimalClient {
  /** Of the process that it launched, if it did. */
  pid = 0;
  #send: (text: string) => void;
  #end: () => unknown;
  readonly #waiting = new Map();
  #lastId = 0;

  static overStdio({ command, args, env }): Promise<MinimalClient> {
    const client = new MinimalClient();
    const child = spawn(command, args, { env, stdio: ['pipe', 'pipe', 'inherit'] });
    client.pid = child.pid;
    client.#send = (text) => child.stdin.write(`${text}\n`);
    client.#end = () => child.kill() && once(child, 'exit');
    onEach(child.stdout, '\n', (line) => client.#receive(line));
    return client.#greet();
  }

  static async overSse(url: string): Promise<MinimalClient> {
    const client = new MinimalClient();
    // Lets go of an idle connection before the server does, which would race with the next request.
    const agent = new Agent({ keepAlive: true, timeout: 3000 });
    const [stream] = await once(get(url), 'response');
    if (stream.statusCode !== 200) throw new Error(`${url} answered ${stream.resume().statusCode}.`);
    const endpoint = await new Promise((resolve) =>
      onEach(stream, '\n\n', (event) => {
        const data = /^data: ?(.*)$/m.exec(event)?.[1];
        if (event.startsWith('event: endpoint')) resolve(new URL(data, url));
        else if (data) client.#receive(data);
      }),
    );
    const options = { method: 'POST', agent, headers: { 'content-type': 'application/json' } };
    client.#send = (text) => request(endpoint, options, (response) => response.resume()).end(text);
    client.#end = () => [stream, agent].map((each) => each.destroy());
    return client.#greet();
  }

  request(method: string, params = {}) {
    const id = ++this.#lastId;
    this.#send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  /** Fails unless the text comes back, so that a quick refusal is never counted as a quick call. */
  async echo(tool: string): Promise<void> {
    const { content } = await this.request('tools/call', { name: tool, arguments: { text: 'hello' } });
    if (content[0].text !== 'hello') throw new Error(`The echo was: ${content[0].text}`);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#end();
  }

  async #greet(): Promise<this> {
    const clientInfo = { name: 'bench', version: '1' };
    await this.request('initialize', { protocolVersion: '2025-06-18', capabilities: {}, clientInfo });
    this.#send('{"jsonrpc":"2.0","method":"notifications/initialized"}');
    return this;
  }

  #receive(text: string): void {
    const { id, result, error } = JSON.parse(text);
    const waiting = this.#waiting.get(id);
    this.#waiting.delete(id);
    if (error) waiting?.reject(new Error(error.message));
    else waiting?.resolve(result);
  }
}

function onEach(stream, separator: string, take: (piece: string) => void): void {
  let rest = '';
  stream.on('error', () => {});
  stream.setEncoding('utf8').on('data', (chunk) => {
    const pieces = (rest + chunk).split(separator);
    rest = pieces.pop();
    for (const piece of pieces) take(piece);
  });
}
