import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** Takes OTLP traces and Sentry envelopes on loopback. Set `answer` to a status, or to 'never'. */
export async function startCollector() {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { answer } = collector;
    requests.push({ path: request.url, headers: request.headers, body: await text(request), answer });
    if (answer !== 'never') response.writeHead(answer, { location: '/elsewhere' }).end('{}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  const taken = (path) => requests.filter((request) => request.path === path && request.answer === 200);
  const collector = {
    answer: 200,
    requests,
    host,
    url: `http://${host}`,
    dsn: (key) => `http://${key}@${host}/42`,
    spans: () => taken('/v1/traces').flatMap(({ body }) => JSON.parse(body).resourceSpans[0].scopeSpans[0].spans),
    envelopes: () =>
      taken('/api/42/envelope/').map(({ body }) =>
        body
          .trimEnd()
          .split('\n')
          .map((line) => JSON.parse(line)),
      ),
    events: () => collector.envelopes().map(([, , event]) => event),
    hangUp: () => server.closeAllConnections(),
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
  return collector;
}

export function attributesOf(span) {
  return Object.fromEntries(
    span.attributes.map(({ key, value }) => [key, value.stringValue ?? Number(value.intValue)]),
  );
}
