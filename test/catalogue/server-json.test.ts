import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { planOf } from '../../app/catalogue/offer.ts';
import { chooseWay, readRecord } from '../../app/catalogue/registry/server-json.ts';
import { UserError } from '../../app/errors.ts';
import { serverSource } from '../../app/settings/schema.ts';
import { formSchema } from '../../app/upstream/manifests.ts';
import { npmPackage, record } from './registry-double.ts';

const offerOf = (more: object) => chooseWay(readRecord(record('com.example/tool', more))).offer;
const plan = (one: object, values = {}) => planOf(offerOf({ packages: [one] }), values);

test('an npm package runs pinned, with its arguments in order and unset ones left out', () => {
  const one = npmPackage('@example/tool', {
    runtimeHint: 'bash',
    runtimeArguments: [
      { type: 'named', name: '-y' },
      { type: 'named', name: '--node-options', value: '--no-warnings' },
    ],
    packageArguments: [
      { type: 'positional', value: 'serve' },
      { type: 'named', name: '--port', format: 'number', default: '8080' },
      { type: 'named', name: '--colour' },
      { type: 'named', name: '--login', value: '{user}:{pass}', variables: { user: {}, pass: { isSecret: true } } },
      { type: 'positional', valueHint: 'dir', isRepeated: true, isRequired: true },
    ],
    environmentVariables: [
      { name: 'KEY', isSecret: true, isRequired: true },
      { name: 'MODE', choices: ['a', 'b'] },
    ],
  });
  expect(plan(one, { KEY: 'k-1234', user: 'me', pass: 'p-1234', dir: ['a b', 'c'] })).toEqual({
    source: {
      type: 'command',
      command: 'npx',
      args: [
        '--node-options',
        '--no-warnings',
        '-y',
        '@example/tool@1.0.0',
        'serve',
        '--port',
        '8080',
        '--login',
        `me:\${secret:pass}`,
        'a b',
        'c',
      ],
      env: {},
    },
    secrets: { KEY: 'k-1234', pass: 'p-1234' },
  });
  expect(plan(one, { KEY: 'k-1234', pass: 'unused', dir: ['a'] }).secrets).toEqual({ KEY: 'k-1234' });
  expect(() => plan(one, { dir: ['a'] })).toThrow('KEY: missing');
  expect(() => plan(one, { KEY: 'k', dir: ['a'], MODE: 'c' })).toThrow('MODE');
});

test('a Python package runs with uvx, and an image gets its variables by name', () => {
  expect(plan(npmPackage('tool', { registryType: 'pypi' })).source).toMatchObject({
    command: 'uvx',
    args: ['tool@1.0.0'],
  });
  const image = npmPackage('images.example/tool:2', {
    registryType: 'oci',
    environmentVariables: [{ name: 'TOKEN', isSecret: true }, { name: 'UNSET' }],
  });
  expect(plan(image, { TOKEN: 't-1234' })).toEqual({
    source: {
      type: 'command',
      command: 'docker',
      args: ['run', '-i', '--rm', '-e', 'TOKEN', 'images.example/tool:2'],
      env: {},
    },
    secrets: { TOKEN: 't-1234' },
  });
});

test("a remote's variables stay text in its path, and a header's secret stays out of the settings", () => {
  const offer = offerOf({
    remotes: [
      {
        type: 'streamable-http',
        url: 'https://{host}/t/{team}/mcp',
        variables: { host: { default: 'mcp.example:8443' } },
        headers: [{ name: 'Authorization', value: 'Bearer {token}', isSecret: true, isRequired: true }],
      },
    ],
  });
  expect(planOf(offer, { team: 'a/b?c', token: 't-1234' })).toEqual({
    source: {
      type: 'url',
      url: 'https://mcp.example:8443/t/a%2Fb%3Fc/mcp',
      headers: { Authorization: `Bearer \${secret:token}` },
    },
    secrets: { token: 't-1234' },
  });
});

test('a password in a field that is not marked is kept as a secret all the same', () => {
  const one = npmPackage('tool', { packageArguments: [{ type: 'positional', valueHint: 'db' }] });
  const { source, secrets } = plan(one, { db: 'postgres://me:hunter2@localhost/shop' });
  expect(JSON.stringify(source)).not.toContain('hunter2');
  expect(String(Object.values(secrets))).toContain('hunter2');
});

test.each([
  [{}, 'names no package and no address'],
  [{ packages: [npmPackage('Tool', { registryType: 'nuget' })] }, 'nuget package: Patchbay cannot run'],
  [{ packages: [npmPackage('tool', { transport: { type: 'sse' } })] }, 'listens on a port'],
  [{ packages: [npmPackage('--call=ls')] }, "is not a package's name"],
  [{ packages: [npmPackage('tool', { version: '^1' })] }, 'no exact version'],
  [{ packages: [npmPackage('tool', { registryBaseUrl: 'https://packages.example' })] }, 'not in the public index'],
  [{ packages: [npmPackage('https://example.com/a.mcpb', { registryType: 'mcpb' })] }, 'no SHA-256 hash'],
  [{ packages: [{ registryType: 'npm' }] }, 'cannot be read: identifier'],
  [{ remotes: [{ type: 'websocket', url: 'wss://example.com' }] }, 'does not know the transport'],
  [{ remotes: [{ type: 'sse', url: 'file:///etc/hosts' }] }, 'not an http or https URL'],
])('what cannot be run is said plainly: %j', (more, why) => {
  expect(() => offerOf(more)).toThrow(why);
});

test('the first way that works is the default, and shown text is plain', () => {
  const entry = readRecord(
    record('com.example/mcp-tool-server', {
      description: 'A\u202e\x1b[2J\n tool 👩‍🔧',
      websiteUrl: 'javascript:alert(1)',
      packages: [npmPackage('tool', { registryType: 'cargo' }), npmPackage('tool')],
    }),
  );
  expect(entry).toMatchObject({ title: 'tool', description: 'A tool 👩‍🔧', homepage: null });
  expect(chooseWay(entry).number).toBe(2);
  expect(() => chooseWay(entry, 3)).toThrow('has no way 3');
});

const word = fc.oneof(
  fc.constantFrom('__proto__', 'constructor', '{a}', 'x{b}{a}', '--flag', 'a', 'b', '', '$&', '}'),
  fc.string({ unit: 'binary', maxLength: 6 }),
);
const some = (model) => fc.record(model, { requiredKeys: [] });
const plainInput = {
  value: word,
  default: fc.oneof(word, fc.jsonValue({ maxDepth: 1 })),
  format: fc.constantFrom('string', 'number', 'boolean', 'filepath', 'other'),
  choices: fc.array(word, { maxLength: 2 }),
  isRequired: fc.boolean(),
  isSecret: fc.boolean(),
};
const variables = fc.dictionary(fc.constantFrom('a', 'b', '__proto__'), some(plainInput));
const inputs = fc.array(
  fc.record(
    { ...plainInput, name: word, variables, type: fc.constantFrom('named', 'positional'), isRepeated: fc.boolean() },
    { requiredKeys: ['name'] },
  ),
  { maxLength: 3 },
);
const anyPackage = fc.record({
  registryType: fc.constantFrom('npm', 'pypi', 'oci', 'mcpb', 'toString'),
  identifier: fc.oneof(fc.constant('tool'), word),
  runtimeHint: word,
  runtimeArguments: inputs,
  packageArguments: inputs,
  environmentVariables: inputs,
});
const anyRemote = fc.record({
  type: fc.constant('sse'),
  url: word.map((end) => `https://mcp.example/${end}`),
  variables,
  headers: inputs,
});

test('any entry gives a valid server with a known runner and no secret in it, or a clear refusal', async () => {
  let servers = 0;
  const ways = (one) => fc.array(fc.oneof({ weight: 5, arbitrary: one }, fc.jsonValue()), { maxLength: 2 });
  const property = fc.property(ways(anyPackage), ways(anyRemote), (packages, remotes) => {
    for (const { offer, bundle, problem } of readRecord(record('com.example/tool', { packages, remotes })).ways()) {
      expect([offer, bundle, problem].filter(Boolean)).toHaveLength(1);
      if (!offer) continue;
      const sample = (field) =>
        field.secret
          ? 'hunter2'
          : field.type === 'array'
            ? [sample(field.items)]
            : (field.enum?.[0] ?? { number: 1, boolean: true }[field.type] ?? 'x');
      const values = Object.entries(formSchema(offer.form).properties).map(([key, field]) => [key, sample(field)]);
      try {
        const { source } = planOf(offer, Object.fromEntries(values));
        expect(serverSource.safeParse(source).success).toBe(true);
        expect(['npx', 'uvx', 'docker', undefined]).toContain(source.command);
        expect(JSON.stringify(source)).not.toContain('hunter2');
        servers++;
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
      }
    }
  });
  await fc.assert(property, { seed: 5, numRuns: 150 });
  expect(servers).toBeGreaterThan(50);
});

test('no JSON makes the reader throw', async () => {
  const property = fc.property(
    fc.jsonValue(),
    fc.constantFrom('title', 'packages', 'remotes', 'repository'),
    (junk, key) => {
      expect(readRecord(junk)).toBeUndefined();
      expect(
        readRecord({ ...record('com.example/tool', { [key]: junk }), _meta: junk })
          .ways()
          .every(({ problem }) => problem),
      ).toBe(true);
    },
  );
  await fc.assert(property, { seed: 5 });
});
