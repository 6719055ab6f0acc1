import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { pipeline } from 'node:stream';

/** The suite sends no token. This adds one, and passes on every other header as it came, Host and Origin too. */
export async function startTokenProxy(hubUrl: string, token: string) {
  const { hostname, port } = new URL(hubUrl);
  const proxy = createServer((incoming, outgoing) => {
    const headers = [...incoming.rawHeaders, 'Authorization', `Bearer ${token}`];
    const onward = request({ hostname, port, method: incoming.method, path: incoming.url, headers, agent: false });
    onward.on('response', (answer) => {
      outgoing.writeHead(answer.statusCode, answer.rawHeaders).flushHeaders();
      pipeline(answer, outgoing, () => {});
    });
    onward.on('error', () => outgoing.destroy());
    outgoing.on('close', () => onward.destroy());
    incoming.pipe(onward);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${proxy.address().port}`,
    [Symbol.dispose]: () => proxy.close().closeAllConnections(),
  };
}
