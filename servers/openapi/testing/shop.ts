import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { bearerAuth } from 'hono/bearer-auth';

export const SHOP_DOCUMENT = join(import.meta.dirname, 'shop.yaml');
export const SHOP_TOKEN = 'shop-token-1234';

/** A working API for shop.yaml, on a framework that reads requests by itself. Its ids are too long for a number. */
export async function startShop(): Promise<{ url: string } & AsyncDisposable> {
  const items = new Map<string, Record<string, unknown>>();
  const photos = new Map<string, File>();
  let lastId = 2n ** 60n;
  const app = new Hono();
  app.get('/openapi.yaml', (c) => c.text(readFileSync(SHOP_DOCUMENT, 'utf8')));
  app.use('/v1/*', bearerAuth({ token: SHOP_TOKEN }));
  app.get('/v1/items', (c) => {
    const found = [...items.values()].filter(({ label }) => c.req.queries('label')?.includes(String(label)) ?? true);
    return c.json(found.slice(0, Number(c.req.query('page[size]') ?? 10)), 200, { 'x-total-count': `${found.length}` });
  });
  app.post('/v1/items', async (c) => {
    const id = String(++lastId);
    items.set(id, { id: JSON.rawJSON(id), ...(await c.req.json()) });
    return c.json(items.get(id), 201);
  });
  app.use('/v1/items/:id/*', async (c, next) =>
    items.has(c.req.param('id')) ? next() : c.json({ message: 'No such item' }, 404),
  );
  app.get('/v1/items/:id', (c) => c.json(items.get(c.req.param('id'))));
  app.patch('/v1/items/:id', async (c) =>
    c.json(Object.assign(items.get(c.req.param('id')) ?? {}, await c.req.parseBody())),
  );
  app.delete('/v1/items/:id', (c) => {
    items.delete(c.req.param('id'));
    return c.body(null, 204);
  });
  app.put('/v1/items/:id/photo', async (c) => {
    const { photo, caption } = await c.req.parseBody<{ photo: File; caption: string }>();
    photos.set(c.req.param('id'), photo);
    return c.json({ caption, name: photo.name });
  });
  app.get('/v1/items/:id/photo', (c) => new Response(photos.get(c.req.param('id'))));

  const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false });
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, [Symbol.asyncDispose]: () => server[Symbol.asyncDispose]() };
}
