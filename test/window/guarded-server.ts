import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';

export const ACCESS_TOKEN = 'guarded-access-token';

/** A remote server with one tool, behind an OAuth sign-in whose page has one link: "Allow". */
export async function guardedServer() {
  const http = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, origin);
    const json = (value, status = 200) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));

    if (pathname.startsWith('/.well-known/oauth-protected-resource'))
      return json({ resource: `${origin}/mcp`, authorization_servers: [origin] });
    if (pathname === '/.well-known/oauth-authorization-server') {
      return json({
        issuer: origin,
        authorization_endpoint: `${origin}/authorize`,
        token_endpoint: `${origin}/token`,
        registration_endpoint: `${origin}/register`,
        response_types_supported: ['code'],
        code_challenge_methods_supported: ['S256'],
      });
    }
    if (pathname === '/register') return json({ ...JSON.parse(await text(request)), client_id: 'window' }, 201);
    if (pathname === '/token') return json({ access_token: ACCESS_TOKEN, token_type: 'Bearer' });
    if (pathname === '/authorize') {
      const back = `${searchParams.get('redirect_uri')}?code=granted&amp;state=${searchParams.get('state')}`;
      return response.writeHead(200, { 'content-type': 'text/html' }).end(`<a href="${back}">Allow</a>`);
    }
    if (request.headers.authorization !== `Bearer ${ACCESS_TOKEN}`) {
      const challenge = `Bearer resource_metadata="${origin}/.well-known/oauth-protected-resource"`;
      return response.writeHead(401, { 'www-authenticate': challenge }).end();
    }
    const server = new McpServer({ name: 'guarded', version: '1.0.0' });
    server.registerTool('whoami', {}, () => ({ content: [{ type: 'text', text: 'you' }] }));
    const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
    await server.connect(transport);
    await transport.handleRequest(request, response);
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${http.address().port}`;
  return {
    url: `${origin}/mcp`,
    [Symbol.dispose]() {
      http.close().closeAllConnections();
    },
  };
}
