import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { entryOffer, listEntries } from '../../app/catalogue/entries.ts';
import { lackOf } from '../../app/catalogue/needs.ts';
import { planOf } from '../../app/catalogue/offer.ts';
import { serverId, serverSource } from '../../app/settings/schema.ts';
import { BUNDLED } from '../../app/upstream/bundled.ts';
import { isReservedId } from '../../app/upstream/check-server.ts';
import { formSchema } from '../../app/upstream/manifests.ts';
import { RECIPES } from '../../resources/catalogue/all.ts';

const SECRET = 'hunter2-$&-sample';

function sample(key: string, field): unknown {
  if (field.secret) return SECRET;
  if (field.type === 'array') return [sample(key, field.items)];
  if (field.type === 'boolean') return !field.default;
  if (field.type === 'integer') return 1234;
  if (field.path)
    return /folder|repository/.test(key) ? import.meta.dirname : join(import.meta.dirname, '../../package.json');
  return field.enum?.at(-1) ?? field.examples?.[0] ?? field.default ?? 'sample';
}

describe.each(RECIPES)('the recipe $name', (recipe) => {
  const { properties, required = [] } = formSchema(recipe.form);
  const valuesFor = (keys: string[]) => Object.fromEntries(keys.map((key) => [key, sample(key, properties[key])]));

  test.each([
    ['required', required],
    ['all', Object.keys(properties)],
  ])('yields a valid, pinned server from its %s values', (_, keys) => {
    const { source, secrets } = planOf(recipe, valuesFor(keys));
    expect(serverSource.parse(source)).toEqual(source);
    expect(JSON.stringify(source)).not.toMatch(/undefined|hunter2|@latest/);
    expect(Object.values(secrets)).toEqual(keys.filter((key) => properties[key].secret).map(() => SECRET));
    if (['npx', 'uvx'].includes(source.command)) expect(source.args.join(' ')).toMatch(/\S@\d+\.\d+\.\d+/);
    // Others on the computer can read a process's arguments.
    expect(String(source.args)).not.toContain('secret:');
  });

  test('has a name of its own that is a valid id, and a use for every labelled field', () => {
    expect(serverId.safeParse(recipe.name).success && !isReservedId(recipe.name)).toBe(true);
    expect(
      [...RECIPES.map(({ name }) => name), ...BUNDLED.map(({ kind }) => kind)].filter((name) => name === recipe.name),
    ).toHaveLength(1);
    const keys = Object.keys(properties);
    const whole = planOf(recipe, valuesFor(keys));
    for (const key of keys) {
      expect(properties[key].title).toBeTruthy();
      if (required.includes(key) || properties[key].default === sample(key, properties[key])) continue;
      expect(planOf(recipe, valuesFor(keys.filter((other) => other !== key))), key).not.toEqual(whole);
    }
  });
});

test('a secret is kept under the name of its variable, or fills its place in a header', () => {
  expect(planOf(entryOffer('brave'), { key: SECRET }).secrets).toEqual({ BRAVE_API_KEY: SECRET });
  expect(planOf(entryOffer('home-assistant'), { address: 'http://127.0.0.1:8123/', token: SECRET })).toEqual({
    source: {
      type: 'url',
      url: 'http://127.0.0.1:8123/api/mcp',
      headers: { Authorization: `Bearer \${secret:token}` },
    },
    secrets: { token: SECRET },
  });
});

test('paths are spelled out and checked', () => {
  expect(planOf(entryOffer('memory'), {}).source.env).toEqual({
    MEMORY_FILE_PATH: join(homedir(), 'mcp-memory.jsonl'),
  });
  const folders = (...paths: string[]) => planOf(entryOffer('filesystem'), { folders: paths }).source.args.slice(2);
  expect(folders('~', ` "${import.meta.dirname}" `)).toEqual([homedir(), import.meta.dirname]);
  expect(() => folders('notes')).toThrow('"notes" is not a full path');
  expect(() => folders('/no/such')).toThrow('there is no folder /no/such');
  expect(() => folders(import.meta.filename)).toThrow('is not a folder');
  expect(() => planOf(entryOffer('sqlite'), { file: '' })).toThrow('file: missing');
});

test('the browser is kept running', () => {
  expect(entryOffer('browser').options).toEqual({ keepRunning: true });
});

test('a search matches every word, in descriptions and keywords too', async () => {
  const names = async (search: string) => (await listEntries(search)).map(({ name }) => name);
  expect(await names('')).toHaveLength(BUNDLED.length + RECIPES.length);
  expect(await names(' SQL  file ')).toEqual(['sqlite']);
  expect(await names('puppeteer')).toEqual(['browser']);
  expect(await names('no such thing at all')).toEqual([]);
});

test('a bundled server offers its own settings, and a family leads to pairing', async () => {
  const settings = z.object({ url: z.url(), days: z.int().default(3), token: z.string().meta({ secret: true }) });
  BUNDLED.push({ kind: 'forecast', title: 'Forecast', description: 'The weather.', settings });
  onTestFinished(() => void BUNDLED.pop());
  expect(await listEntries('forecast weather')).toContainEqual(
    expect.objectContaining({ name: 'forecast', kind: 'bundled' }),
  );
  expect(planOf(entryOffer('forecast'), { url: 'http://127.0.0.1', token: SECRET })).toEqual({
    source: { type: 'bundled', kind: 'forecast', settings: { url: 'http://127.0.0.1', days: 3 } },
    secrets: { token: SECRET },
  });
  const family = (await listEntries('')).find(({ kind }) => kind === 'family');
  expect(() => entryOffer(family.name)).toThrow('patchbay pair');
});

test('a program that is missing or too old is named, with how to get it', async () => {
  expect(await lackOf({ program: 'node', node: '18.1' })).toBeNull();
  expect(await lackOf({ program: 'node', node: '100.5' })).toMatchObject({
    reason: expect.stringContaining('Node.js 100.5 or later'),
    nextStep: expect.stringContaining('nodejs.org'),
  });
  expect(await lackOf({ program: 'no-such-runner', howToGet: 'Ask.' })).toEqual({
    program: 'no-such-runner',
    reason: 'The command "no-such-runner" is needed, and is not on this computer.',
    nextStep: 'Ask.',
  });
});
