import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { listen } from '../../app/listen.ts';

export function record(name: string, more: object = {}, status = 'active') {
  return {
    server: { name, version: '1.0.0', description: `About ${name}.`, ...more },
    _meta: { 'io.modelcontextprotocol.registry/official': { status, isLatest: true } },
  };
}

export function npmPackage(identifier: string, more: object = {}) {
  return { registryType: 'npm', identifier, version: '1.0.0', transport: { type: 'stdio' }, ...more };
}

/** A stand-in for the MCP Registry on loopback, with its paging, its search by name and its errors. */
export async function startRegistry(records: ReturnType<typeof record>[] = []) {
  const double = {
    url: '',
    records,
    /** Downloads, by path. */
    files: new Map<string, Buffer>(),
    requests: [] as string[],
    /** While set, it answers every request. */
    fault: undefined as ((response: ServerResponse) => void) | undefined,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
  const server = createServer((request, response) => {
    double.requests.push(request.url ?? '');
    if (double.fault) return double.fault(response);
    const { pathname, searchParams } = new URL(request.url ?? '', double.url);
    const send = (status: number, body: unknown) => response.writeHead(status).end(JSON.stringify(body));
    if (pathname.startsWith('/moved/')) return response.writeHead(302, { location: pathname.slice(6) }).end();
    if (double.files.has(pathname)) return response.end(double.files.get(pathname));
    if (pathname !== '/v0.1/servers') {
      const [, name = '', version] = /^\/v0\.1\/servers\/([^/]+)\/versions\/([^/]+)$/.exec(pathname) ?? [];
      const found = records.find(
        ({ server }) => server.name === decodeURIComponent(name) && ['latest', server.version].includes(version ?? ''),
      );
      return found ? send(200, found) : send(404, { title: 'Not Found' });
    }
    const search = searchParams.get('search') ?? '';
    if (search && search.length < 3) return send(422, { detail: 'search needs at least 3 characters' });
    const matching = records.filter(({ server }) => server.name.toLowerCase().includes(search));
    // Like the real one's, a cursor has characters that must be encoded.
    const cursorOf = ({ server }) => `${server.name}:${server.version}+&`;
    const start = matching.findIndex((each) => cursorOf(each) === searchParams.get('cursor')) + 1;
    const servers = matching.slice(start, start + Number(searchParams.get('limit') ?? 30));
    const nextCursor = start + servers.length < matching.length ? cursorOf(servers.at(-1)) : undefined;
    return send(200, { servers, metadata: { count: servers.length, nextCursor } });
  });
  await listen(server, { host: '127.0.0.1', port: 0 });
  double.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return double;
}
