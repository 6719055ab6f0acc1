import { afterAll, expect, test } from 'vitest';
import { connect } from '../kit/testing/connect.ts';
import { manifest } from './manifest.ts';
import { start } from './start.ts';
import { SHOP_TOKEN, startShop } from './testing/shop.ts';

const shop = await startShop();
const open = (settings) =>
  connect(manifest, start, { settings: { document: `${shop.url}/openapi.yaml`, token: SHOP_TOKEN, ...settings } });
const server = await open();
afterAll(async () => {
  await server.close();
  await shop[Symbol.asyncDispose]();
});

test('an item is made, found, renamed, given a photo and deleted', async () => {
  const created = await server.call('createItem', { body: { name: 'Lamp', label: 'new', parts: [{ name: 'Bulb' }] } });
  expect(created).toMatchObject({ status: 201, body: { id: '1152921504606846977', parts: [{ name: 'Bulb' }] } });
  const { id } = created.body;
  await server.call('createItem', { body: { name: 'Chair', label: 'used' } });
  await server.call('createItem', { body: { name: 'Rug', label: null } });
  expect(await server.call('listItems', { label: ['new', 'used'], page_size: 1 })).toMatchObject({
    headers: { 'x-total-count': '2' },
    body: [{ id }],
  });

  await server.call('renameItem', { id, body: { name: 'a+b & c=é' } });
  expect((await server.call('getItem', { id })).body.name).toBe('a+b & c=é');

  const photo = { base64: 'iVBORwD//g==', filename: 'lamp.png', content_type: 'image/png' };
  const upload = await server.call('put_items_id_photo', { id, body: { caption: 'Lit', photo } });
  expect(upload.body).toEqual({ caption: 'Lit', name: 'lamp.png' });
  const { content } = await server.result('get_items_id_photo', { id });
  expect(content[1]).toEqual({ type: 'image', mimeType: 'image/png', data: photo.base64 });

  expect(await server.call('deleteItem', { id })).toEqual({
    status: 204,
    body: null,
    note: expect.stringContaining('succeeded'),
  });
  expect(await server.refusal('getItem', { id })).toMatch(/^NOT_FOUND.*No such item/);
});

test.each([
  ['createItem', {}, 'body: missing'],
  ['createItem', { body: { name: 'a', parts: [{}] } }, 'body.parts.0.name: missing'],
  ['createItem', { body: { name: 'a', colour: 'red' } }, 'body.colour: there is no such field'],
  ['createItem', { body: { name: 1 } }, 'body.name: The type "number" is invalid. Expected "string"'],
  ['listItems', { page_size: 0 }, 'page_size: 0 is not above 0'],
  ['listItems', { size: 1 }, 'There is no argument "size"'],
  ['getItem', { id: 2 ** 60 }, 'id: a whole number this large loses digits, so give it as a string'],
])('%s refuses %j', async (tool, args, problem) => {
  expect((await server.refusal(tool, args)).split('\n')[0]).toBe(`INVALID_ARGUMENTS: ${problem}. Nothing was done.`);
});

test('annotations come from the method', async () => {
  const { tools } = await server.client.listTools();
  const having = (hint) =>
    tools.filter(({ annotations }) => annotations[hint]).map(({ description }) => /(\w+) \//.exec(description)[1]);
  expect(having('readOnlyHint')).toEqual(['GET', 'GET', 'GET']);
  expect(having('destructiveHint')).toEqual(['POST', 'PATCH', 'DELETE', 'PUT']);
  expect(having('idempotentHint')).toEqual(['GET', 'GET', 'DELETE', 'GET', 'PUT']);
});

test.each([
  [{ operations: ['tag:photos', 'LISTITEMS'] }, ['listItems', 'get_items_id_photo', 'put_items_id_photo']],
  [{ operations: ['*Item', '!DELETE *'] }, ['createItem', 'getItem', 'renameItem']],
  [{ operations: ['!* /items/{id}*'], read_only: true }, ['listItems']],
])('%j chooses operations', async (settings, names) => {
  await using chosen = await open(settings);
  expect((await chosen.client.listTools()).tools.map(({ name }) => name)).toEqual(names);
});

test('a choice that matches nothing is refused', async () => {
  await expect(open({ operations: ['!deletItem'] })).rejects.toThrow(
    /No operation matches "deletItem".*such as listItems/,
  );
  await expect(open({ operations: ['createItem'], read_only: true })).rejects.toThrow('no operation to offer');
});

test('a body that the document forbids is sent if the check is off', async () => {
  await using lax = await open({ check_body: false });
  expect((await lax.call('createItem', { body: { colour: 'red' } })).body.colour).toBe('red');
  expect(await lax.refusal('listItems', { page_size: 0 })).toMatch(/^INVALID_ARGUMENTS/);
});

test('a wrong token is named as the cause', async () => {
  await using stranger = await open({ token: 'wrong' });
  expect(await stranger.refusal('listItems')).toMatch(/^BAD_TOKEN/);
});
