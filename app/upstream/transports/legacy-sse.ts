import { ServerFailure, SessionExpired } from '../server-failure.ts';
import { exchange, HttpFailure, hasType, networkFailure, type Remote, readEvents } from './remote.ts';
import type { Transport, TransportEvents } from './transport.ts';

const ENDPOINT_TIMEOUT_MS = 15_000;

/** The 2024-11-05 transport: one event stream from the server, which names the address to post to. */
export async function openLegacySse(remote: Remote, events: TransportEvents): Promise<Transport> {
  const closed = new AbortController();
  const { signal } = closed;
  const endpoint = Promise.withResolvers<URL>();
  const unusable = (problem: string): ServerFailure =>
    new ServerFailure('NOT_MCP', `Server "${remote.server}" ${problem}.`, 'Edit the server and check its URL.', 'edit');
  const timer = setTimeout(() => endpoint.reject(unusable('opened no MCP event stream')), ENDPOINT_TIMEOUT_MS);

  async function listen(): Promise<never> {
    const stream = await exchange(remote, { method: 'GET', headers: { accept: 'text/event-stream' }, signal });
    if (stream.statusCode !== 200 || !hasType(stream, 'text/event-stream')) throw new HttpFailure(remote, stream);
    await readEvents(stream, ({ event = 'message', data }) => {
      if (event === 'message') events.text(data);
      if (event !== 'endpoint') return;
      const url = URL.parse(data, remote.url.href);
      if (url?.origin === remote.url.origin) endpoint.resolve(url);
      else endpoint.reject(unusable('asks for its messages to go to another host'));
    });
    throw networkFailure(remote, { code: 'ECONNRESET' });
  }

  const ended = listen().catch((error: Error) => {
    endpoint.reject(error);
    return error instanceof ServerFailure
      ? error
      : unusable(`sent something unusable. ${error.message.replace(/\.$/, '')}`);
  });
  const url = await endpoint.promise
    .catch((error) => {
      closed.abort();
      throw error;
    })
    .finally(() => clearTimeout(timer));
  void ended.then(events.lost);

  return {
    kind: 'sse',
    async send(message) {
      const headers = { 'content-type': 'application/json' };
      const response = await exchange(remote, { method: 'POST', url, headers, body: JSON.stringify(message), signal });
      response.resume();
      if (response.statusCode === 404) throw new SessionExpired(remote.server);
      if ((response.statusCode ?? 0) >= 300) throw new HttpFailure(remote, response);
    },
    close: async () => closed.abort(),
  };
}
