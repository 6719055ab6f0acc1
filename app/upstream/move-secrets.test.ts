import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { moveSecrets } from './move-secrets.ts';
import { fill, placeholder, withSecrets } from './placeholders.ts';

const command = (args, env = {}) => ({ type: 'command' as const, command: 'run', args, env });
const remote = (url) => ({ type: 'url' as const, url, headers: {} });
const RANDOM = 'aB3'.repeat(12);

test.each([
  [['--api-key', 'hunter2'], 'API_KEY'],
  [['--password=hunter2 and more'], 'PASSWORD', 'hunter2 and more'],
  [['-e', 'DB_PASS=hunter2&x'], 'DB_PASS', 'hunter2&x'],
  [['--env=DB_PASS=hunter2'], 'DB_PASS'],
  [['--header', 'Authorization: Bearer hunter2'], 'AUTHORIZATION'],
  [['--header=X-Api-Key:hunter2'], 'X_API_KEY'],
  [['postgres://app:hun@ter2@db.example/shop'], 'PASSWORD', 'hun@ter2'],
  [['Server=db;Pwd=hunter2;Uid=app'], 'PWD'],
  [['https://a.example/mcp?team=1&token=hunter2&x=2'], 'TOKEN'],
  [['--config', '{"team": "a", "apiKey": "hunter2"}'], 'API_KEY'],
  [['-c', 'cd srv && API_TOKEN="hunter2" node a.js'], 'API_TOKEN'],
  [['-c', 'serve --token hunter2 --port 1'], 'TOKEN'],
  [['-c', 'relay --header "X-Api-Key: hunter2" -v'], 'X_API_KEY'],
  [['serve', RANDOM], 'TOKEN', RANDOM],
  [[`ghp_${RANDOM}`], 'TOKEN', `ghp_${RANDOM}`],
])('the secret in the arguments %j moves', (args, key, value = 'hunter2') => {
  expect(moveSecrets(command(args), {})).toEqual({
    source: command(args.map((arg) => arg.replace(value, () => placeholder(key)))),
    secrets: { [key]: value },
  });
});

test.each([
  [['-e', 'API_TOKEN', 'images.example/auth:1.2']],
  [['--no-auth', '/srv/files']],
  [['--token-file', '/run/token', '--max-tokens', '500', '--key', '--verbose']],
  [['--header', 'Authorization:$'.concat('{AUTH_HEADER}')]],
  [['--token', placeholder('T'), `--key=${placeholder('K')}`, `a://b:${placeholder('P')}@c`]],
  [['https://a.example/teams/the-whole-department-2026/mcp?page=2']],
])('the arguments %j stay', (args) => {
  expect(moveSecrets(command(args), {})).toEqual({ source: command(args), secrets: {} });
});

test.each([
  ['https://a.example/mcp?key=a%2Fb&team=1', 'https://a.example/mcp?key=@&team=1', 'KEY', 'a/b'],
  ['https://me:hunter2@a.example/', 'https://me:@@a.example/', 'PASSWORD', 'hunter2'],
  [`https://a.example/s/${RANDOM}/mcp`, 'https://a.example/s/@/mcp', 'TOKEN', RANDOM],
  ['https://a.example/mcp?key=a+b', '@', 'URL', 'https://a.example/mcp?key=a+b'],
])('the secret in %s moves, and comes back the same', (url, shown, key, value) => {
  const { source, secrets } = moveSecrets(remote(url), {});
  expect([source.url, secrets]).toEqual([shown.replace('@', () => placeholder(key)), { [key]: value }]);
  expect(fill(source.url, secrets, encodeURIComponent)).toBe(url);
});

test('a known secret moves wherever it stands', () => {
  expect(moveSecrets(command(['-x', 'hunter2'], { A: 'a hunter2' }), {}, { login: 'hunter2' })).toEqual({
    source: command(['-x', placeholder('LOGIN')]),
    secrets: { A: 'a hunter2', LOGIN: 'hunter2' },
  });
});

test('any command starts with the values that it was given, and a second move changes nothing', async () => {
  const pieces = ['--token', 'TOKEN', 'key', '=', ' ', ':', '"', '&', '$&', 'a://u:p@h', 'Bearer ', RANDOM, 'é'];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => parts.join(''));
  const env = fc.dictionary(fc.constantFrom('TOKEN', 'KEY', 'MODE'), text, { noNullPrototype: true });
  const property = fc.property(fc.array(text), env, (args, variables) => {
    const { source, secrets } = moveSecrets(command(args, variables), {});
    expect(source.args.map((arg) => fill(arg, secrets))).toEqual(args);
    expect(withSecrets(source, source.env, secrets)).toEqual(variables);
    expect(moveSecrets(source, secrets)).toEqual({ source, secrets });
  });
  await fc.assert(property, { seed: 5, numRuns: 400 });
});
