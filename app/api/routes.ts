import { readFile } from 'node:fs/promises';
import type { RequestListener } from 'node:http';
import { join } from 'node:path';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { getMimeType } from 'hono/utils/mime';
import { actingAs } from '../activity/changes/actor.ts';
import { messageOf, UserError } from '../errors.ts';
import type { HttpEndpoint } from '../gateway/http/http-endpoint.ts';
import { LIMITS } from '../limits.ts';
import { log } from '../log.ts';
import { tooLarge } from '../protocol/parse-message.ts';
import { ignore } from '../waiting.ts';
import type { Context, Parts } from './context.ts';
import { loopbackOnly, pageHeaders } from './guards.ts';
import { apiRouter } from './router.ts';
import { CALLBACK_PATH } from './routers/servers.ts';

/** Not `Authorization`, so that nobody mistakes a client's token for it. */
const KEY_HEADER = 'x-patchbay-key';
const SIGN_IN_AGAIN = 'Run "patchbay open" for a new link.';

type Routes = Hono<{ Bindings: HttpBindings }>;

export function handlerFor(routes: Routes): RequestListener {
  return getRequestListener(routes.fetch, { overrideGlobalObjects: false });
}

/** For the user-only socket, where reaching it is proof enough. */
export function socketRoutes(parts: Parts): Routes {
  const routes: Routes = new Hono();
  return routes.all('/api/*', ({ req }) => serveApi(req.raw, parts, 'CLI'));
}

export function loopbackRoutes(parts: Parts, mcp: HttpEndpoint): Routes {
  const { pageKeys, installation } = parts;
  const routes: Routes = new Hono();
  routes.use(loopbackOnly);
  routes.onError((error, { text }) => {
    if (error instanceof HTTPException) return error.getResponse();
    log.fault(error);
    return text('Patchbay failed at this request. See "patchbay hub-log".', 500);
  });

  for (const transport of ['mcp', 'sse'] as const) {
    routes.on('ALL', [`/${transport}/:server?`, `/${transport}/`], async ({ req, env }) => {
      await mcp.handle(transport, req.param('server'), env.incoming, env.outgoing);
      return RESPONSE_ALREADY_SENT;
    });
  }

  routes.on('ALL', ['/tools', '/tools/*', '/openapi.json'], async ({ env }) => {
    await mcp.handleRest(env.incoming, env.outgoing);
    return RESPONSE_ALREADY_SENT;
  });

  routes.use(pageHeaders);
  routes.get('/metrics', async ({ req, text }) => {
    const metrics = await parts.monitoring.scrape(req.header('authorization'), () => parts.feed.state);
    return (
      metrics ?? text('This needs the token from "patchbay metrics-token".', 401, { 'www-authenticate': 'Bearer' })
    );
  });
  routes.post('/sign-in', bodyLimit({ maxSize: 1000 }), async ({ req, text }) => {
    const key = pageKeys.redeem(await req.text());
    return key ? text(key) : text(`This link has expired or was already used. ${SIGN_IN_AGAIN}`, 401);
  });
  routes.all('/api/*', ({ req, text }) =>
    pageKeys.verify(req.header(KEY_HEADER))
      ? serveApi(req.raw, parts, 'window')
      : text(`This page is not signed in. ${SIGN_IN_AGAIN}`, 401),
  );

  // Plain text, because no HTML but the window's may run in this origin.
  routes.get(CALLBACK_PATH, async ({ req, text }) => {
    try {
      const server = await actingAs('browser', () =>
        parts.signIns.finish(new URL(req.url).searchParams, (id) =>
          actingAs('hub', () => parts.editor.restart(id).catch(ignore)),
        ),
      );
      return text(`Patchbay is signed in to "${server}". You can close this tab.`);
    } catch (error) {
      return text(messageOf(error), 400);
    }
  });

  const windowFile = async (...path: string[]): Promise<Response> => {
    const body = await readFile(join(installation.distFolder, 'window', ...path)).catch(ignore);
    if (!body) return new Response('Not found', { status: 404 });
    // Assets have their content's hash in their names.
    const lifetime = path.length > 1 ? 'max-age=31536000, immutable' : 'no-store';
    return new Response(body, {
      headers: { 'content-type': getMimeType(path.join('/')) ?? 'application/octet-stream', 'cache-control': lifetime },
    });
  };
  routes.get('/app/assets/:file{[\\w-][\\w.-]*}', ({ req }) => windowFile('assets', req.param('file')));
  routes.get('/app/*', () => windowFile('index.html'));
  routes.get('/', ({ redirect }) => redirect('/app/'));
  return routes;
}

function serveApi(request: Request, parts: Parts, actor: Context['actor']): Promise<Response> {
  return fetchRequestHandler({
    endpoint: '/api',
    req: request,
    router: apiRouter,
    // Queries come as POST, since their input may be too long for a URL.
    allowMethodOverride: true,
    async createContext() {
      await checkSize(request);
      return { ...parts, actor };
    },
  });
}

/** Only JSON is held in memory. A bundle comes as a stream of bytes, with a limit of its own. */
async function checkSize({ headers, body }: Request): Promise<void> {
  if (!headers.get('content-type')?.includes('json') || Number(headers.get('content-length')) <= LIMITS.messageBytes)
    return;
  // A caller that is still sending would see a broken pipe in place of the answer.
  await body?.pipeTo(new WritableStream());
  throw new UserError('TOO_LARGE', tooLarge().message, 'Send less at once.');
}
