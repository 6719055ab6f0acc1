import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { bundleOffer } from '../../app/catalogue/bundles/bundle-offer.ts';
import { readManifest } from '../../app/catalogue/bundles/manifest.ts';
import { planOf } from '../../app/catalogue/offer.ts';
import { UserError } from '../../app/errors.ts';
import { formSchema } from '../../app/upstream/manifests.ts';
import { MANIFEST, setting, variable } from './make-bundle.ts';

const LINUX = { folder: '/b/1', homeFolder: '/home/me', platform: 'linux' };
const WINDOWS = { folder: 'C:\\b\\1', homeFolder: 'C:\\Users\\me', platform: 'win32' };

const offerOf = (changes: object = {}, place = LINUX) =>
  bundleOffer(readManifest(JSON.stringify({ ...MANIFEST, ...changes })), place);
const serverOf = (mcp_config: object, type = 'node') => ({ server: { type, entry_point: 'main', mcp_config } });

test('the form has the settings, with defaults filled in and the sensitive one marked', () => {
  expect(formSchema(offerOf().form)).toMatchObject({
    required: ['key'],
    properties: {
      key: { title: 'API key', secret: true },
      folders: { type: 'array', items: { path: true }, default: ['/home/me/Documents'] },
      limit: { type: 'number', minimum: 1, maximum: 50, default: 10 },
    },
  });
  expect(() => planOf(offerOf(), { key: 'k', limit: 51 })).toThrow('limit');
});

test('a list becomes several arguments, and what is unset is left out', () => {
  expect(planOf(offerOf(), { key: 'k-$&', folders: ['/a b', '/c'] })).toEqual({
    source: {
      type: 'command',
      command: 'node',
      args: ['/b/1/server/index.cjs', '/a b', '/c', '--limit=10'],
      env: {},
      cwd: '/b/1',
    },
    secrets: { NOTES_KEY: 'k-$&' },
  });
});

test('an unset setting takes its own flag with it, and no other', () => {
  const offer = offerOf(
    serverOf({ command: 'node', args: ['--label', setting('label'), '--read-only', setting('label')] }),
  );
  expect(planOf(offer, { key: 'k' }).source.args).toEqual(['--read-only']);
});

test("a platform's override replaces a part whole, and a binary is found in the bundle", () => {
  const changes = serverOf(
    {
      command: 'server/tool',
      args: [`a${variable('/')}b`],
      env: { A: 1 },
      platform_overrides: { win32: { env: { B: variable('DOWNLOADS') } } },
    },
    'binary',
  );
  const sourceOn = (place) => offerOf(changes, place).source({});
  expect(sourceOn(LINUX)).toMatchObject({ command: '/b/1/server/tool', args: ['a/b'], env: { A: '1' } });
  expect(sourceOn(WINDOWS)).toMatchObject({ command: 'C:\\b\\1\\server\\tool.exe', args: ['a\\b'] });
  expect(sourceOn(WINDOWS).env).toEqual({ B: 'C:\\Users\\me\\Downloads' });
});

test('a uv bundle needs no command of its own', () => {
  const offer = offerOf({ server: { type: 'uv', entry_point: 'src/main.py' } });
  expect(offer.needs).toEqual({ program: 'uv' });
  expect(offer.source({})).toMatchObject({ command: 'uv', args: ['run', 'src/main.py'], cwd: '/b/1' });
});

test.each([
  [{ compatibility: { platforms: ['darwin', 'win32'] } }, 'runs only on macOS and Windows'],
  [{ server: undefined }, 'server: missing'],
  [serverOf({}), 'names no command'],
  [serverOf({ command: '../../tool' }), 'lies outside its folder'],
  [serverOf({ command: 'node', args: 'a b' }), 'server.mcp_config.args'],
])('a manifest that cannot work is refused: %j', (changes, why) => {
  expect(() => offerOf(changes)).toThrow(why);
});

test('a value reaches the command as it was typed', async () => {
  const offer = offerOf(serverOf({ command: 'node', args: [setting('label'), `<${setting('label')}>`] }));
  const piece = fc.oneof(fc.constantFrom('$&', '$1', variable('HOME'), setting('key'), ' ', '"'), fc.string());
  const label = fc.array(piece, { minLength: 1 }).map((pieces) => `x${pieces.join('')}`);
  const property = fc.property(label, (text) => {
    expect(offer.source({ key: 'k', label: text }).args).toEqual([text, `<${text}>`]);
  });
  await fc.assert(property, { seed: 5 });
});

test('a manifest with any part replaced or cut off gives a server with no secret in it, or a clear refusal', async () => {
  const pathsIn = (value, path = []) =>
    typeof value === 'object'
      ? Object.entries(value).flatMap(([key, inner]) => [[...path, key], ...pathsIn(inner, [...path, key])])
      : [];
  let servers = 0;
  const cut = fc.option(fc.nat(900), { freq: 2, nil: undefined });
  const property = fc.property(
    fc.constantFrom(...pathsIn(MANIFEST)),
    fc.jsonValue({ maxDepth: 2 }),
    cut,
    (path, junk, length) => {
      const manifest = structuredClone(MANIFEST);
      path.slice(0, -1).reduce((part, key) => part[key], manifest)[path.at(-1)] = junk;
      try {
        const offer = bundleOffer(readManifest(JSON.stringify(manifest).slice(0, length)), LINUX);
        const isSecret = formSchema(offer.form).properties.key?.secret;
        const { source } = planOf(offer, isSecret ? { key: 'hunter2' } : {});
        expect(JSON.stringify(source)).not.toMatch(/hunter2|user_config/);
        servers++;
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
      }
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 300 });
  expect(servers).toBeGreaterThan(50);
});
