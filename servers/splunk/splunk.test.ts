import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { findProgram } from '../../test/support/programs.ts';
import { scratchFolder } from '../../test/support/scratch.ts';
import { privateCertificate } from '../kit/http/testing/certificates.ts';
import { codesUnderFaults, OWN_CODES } from '../kit/http/testing/double.ts';
import { connect } from '../kit/testing/connect.ts';
import { manifest } from './manifest.ts';
import { quoted, readOnlySearch } from './spl.ts';
import { start } from './start.ts';
import { startSplunk, TOKEN } from './testing/splunk-double.ts';

const scratch = scratchFolder();
const dictionary = join(scratch.path, 'dictionary.csv');
const splunk = await startSplunk();
const settings = {
  url: splunk.url,
  token: TOKEN,
  data_dictionary: dictionary,
  alert_prefix: 'bt_alert',
  extra_commands: 'Whois, geo',
};
const server = await connect(manifest, start, { settings });
afterAll(() => Promise.all([server.close(), splunk.close(), scratch.remove()]));
beforeEach(() => splunk.reset());

const sent = () => splunk.requests.map(({ body }) => Object.fromEntries(new URLSearchParams(body)));

describe.each([
  [
    'list_splunk_saved_searches',
    'searches',
    604,
    { name: 'BT_Alert Logins', actions: ['email', 'webhook'], description: null },
  ],
  ['list_splunk_alerts', 'alerts', 4, { title: 'BT_Alert Logins', alert_type: 'always', disabled: false }],
  ['list_splunk_indexes', 'indexes', 3, { name: 'main', disabled: false }],
  [
    'list_splunk_macros',
    'macros',
    4,
    { name: 'Auth_Events(2)', definition: '`okta_index` user=$a$', arguments: ['a', 'b'] },
  ],
  ['list_splunk_fired_alerts', 'alerts', 5, { _time: '2026-03-01T12:00:00.000Z', ss_name: 'Disk' }],
  ['search_splunk', 'rows', 5, { _time: '2026-03-01T12:00:00.000Z', ss_name: 'Disk' }],
])('%s', (tool, key, total, first) => {
  const isSearch = tool === 'search_splunk';
  const args = isSearch ? { query: 'index=_audit' } : {};

  test('pages through everything once', async () => {
    const items = [];
    for (let offset = 0; offset !== null; ) {
      const page = await server.call(tool, { ...args, count: total > 100 ? 100 : 2, offset });
      expect(page).toMatchObject({ offset, count: page[key].length, ...(isSearch ? {} : { total }) });
      items.push(...page[key]);
      offset = page.next_offset;
    }
    expect(items[0]).toMatchObject(first);
    expect([items.length, new Set(items.map((item) => JSON.stringify(item))).size]).toEqual([total, total]);
  });

  test('past the end there is nothing', async () => {
    expect(await server.call(tool, { ...args, offset: total })).toMatchObject({
      [key]: [],
      count: 0,
      next_offset: null,
    });
  });

  test('refuses a count that means everything, and a negative offset', async () => {
    for (const bad of [{ count: 0 }, { count: 1001 }, { offset: -1 }])
      expect(await server.refusal(tool, { ...args, ...bad })).toMatch(/^INVALID_ARGUMENTS/);
  });

  test('words each failure of the service', async () => {
    const expected = /fired|search_/.test(tool) ? { ...OWN_CODES, EMPTY_REPLY: 'no refusal' } : OWN_CODES;
    expect(await codesUnderFaults(splunk, () => server.refusal(tool, args))).toEqual(expected);
  });
});

test('a title is matched as plain text, in any case', async () => {
  const { alerts, total } = await server.call('list_splunk_alerts', { title: '% "FULL" *' });
  expect([total, alerts[0].disabled]).toEqual([1, true]);
  expect((await server.call('list_splunk_alerts', { title: 'B*' })).total).toBe(0);
});

test("an alert's name stays a value in SPL, and the times stay out of it", async () => {
  const fired = (args: object) => server.call('list_splunk_fired_alerts', args);
  expect((await fired({ ss_name: 'Say "hi" \\', earliest: '-7d@d' })).total).toBe(1);
  expect(sent()).toMatchObject([{ earliest_time: '-7d@d', search: expect.not.stringContaining('7d') }]);
  expect(await fired({ ss_name: 'x" | delete "' })).toMatchObject({
    alerts: [],
    total: 0,
    warnings: [expect.stringContaining('_audit')],
  });
  for (const bad of [{ ss_name: '`macro`' }, { ss_name: 'a\nb' }, { earliest: 'RT-5m' }, { earliest: '-1h | delete' }])
    expect(await server.refusal('list_splunk_fired_alerts', bad)).toMatch(/^INVALID_ARGUMENTS/);
});

describe('search_splunk', () => {
  test.each([
    'index=a | delete',
    'index=a |\n\tCOLLECT index=b',
    '| outputlookup x.csv',
    'index=a [| makeresults | sendemail to=x]',
    'index=a | appendpipe [outputcsv x]',
    'index=a | map search="| delete"',
    '| rest /services/storage/passwords',
    '| savedsearch Cleanup',
    'savedsearch="Cleanup"',
    '"savedsearch"=Cleanup',
    '* | foreach * [eval <<FIELD>>=1]',
    'index=a | `hidden`',
    'index=a | "delete"',
    'index=a | some_app_command',
    'x="\\\\" | delete',
    'x=\\" | delete | search y=\\"',
    `* | eval a='"' | delete | eval b='"'`,
    "user=o'hara | delete | search user=o'neil",
    'x="unclosed',
    'index=a earliest=rt-5m',
    'index=a |',
  ])('refuses %j', async (query) => {
    expect(await server.refusal('search_splunk', { query })).toMatch(/^SEARCH_REFUSED/);
    expect(splunk.requests).toEqual([]);
  });

  test.each([
    ['delete collect', 'search delete collect'],
    ['searches=1 | WHOIS ip', 'search searches=1 | WHOIS ip'],
    ['search "a | delete" | rex "(?<v>get|delete)[\\"x]"'],
    ["| tstats count where [| inputlookup hosts] | where 'a b'>1"],
  ])('runs %j, bounded', async (query, search = query) => {
    await server.call('search_splunk', { query });
    expect(sent()).toMatchObject([
      { search: `${search} | eval patchbay_epoch=_time | head 101`, earliest_time: '-24h', latest_time: 'now' },
    ]);
  });

  test('no quoted text can add a command or hide the next one', async () => {
    const text = fc.string({ unit: fc.constantFrom('"', '\\', "'", '|', '[', ' ', 'delete') });
    const check = (value: string) => {
      expect(readOnlySearch(`x=${quoted(value)}`, [])).toContain('search x=');
      expect(() => readOnlySearch(`x=${quoted(value)} | delete | search y=${quoted(value)}`, [])).toThrow('"delete"');
    };
    await fc.assert(fc.property(text, check), { seed: 1 });
  });

  test('reads what else an export can hold', async () => {
    const lines = (...each: object[]) => ({ body: each.map((line) => JSON.stringify(line)).join('\n') });
    const search = (kind: 'call' | 'refusal') => server[kind]('search_splunk', { query: '*' });
    const row = { id: '9007199254740993', tag: ['a', 'b'] };
    splunk.queue(lines({ messages: [{ type: 'WARN', text: 'A peer is down' }] }, { lastrow: true, result: row }));
    expect(await search('call')).toMatchObject({ rows: [row], warnings: ['A peer is down'] });
    splunk.queue(
      lines({ result: row }, { messages: [{ type: 'FATAL', text: 'Bad eval' }] }),
      { body: '{"result":{"a":' },
      { body: '' },
    );
    expect(await search('refusal')).toMatch(/^SEARCH_FAILED: .*Bad eval/);
    expect(await search('refusal')).toMatch(/^BAD_REPLY/);
    expect(await search('call')).toMatchObject({ rows: [], warnings: [expect.stringContaining('empty reply')] });
    splunk.queue(lines(...Array(30).fill({ result: { _raw: 'x'.repeat(11_000) } })));
    expect(await search('call')).toMatchObject({
      count: 19,
      next_offset: 19,
      warnings: [expect.stringContaining('cut')],
    });
  });
});

const openssl = findProgram('openssl');
test.skipIf(!openssl)('an older Splunk with its default certificate works once that is pinned', async () => {
  const certificate = privateCertificate(openssl, scratch.path, 'SplunkServerDefaultCert');
  await using old = await startSplunk({ isOld: true, tls: certificate });
  await using pinned = await connect(manifest, start, {
    settings: { url: old.url, token: `Bearer ${TOKEN}`, certificate_sha256: certificate.fingerprint },
  });
  expect((await pinned.call('list_splunk_alerts')).total).toBe(3);
  expect((await pinned.call('search_splunk', { query: '* | stats count' })).rows).toEqual([{ count: '5' }]);
});

test('the prompt follows a macro that is listed with no count of its arguments', async () => {
  const one = (name, content) => ({ json: { entry: [{ name, content }], paging: { total: 1 } } });
  const answer = ({ path }) =>
    path.includes('macros')
      ? one('auth', { definition: 'index=okta' })
      : one('BT_Alert', { search: '`auth(x)`', actions: 'email' });
  splunk.queue(answer, answer);
  const { messages } = await server.client.getPrompt({ name: 'bt_alerts_by_keyword', arguments: { keyword: 'okta' } });
  expect(messages[0].content.text).toContain('"found_in":["macro auth"]');
});

test('the prompt finds alerts through nested macros with arguments and capitals', async () => {
  const ask = async (keyword: string) =>
    (await server.client.getPrompt({ name: 'bt_alerts_by_keyword', arguments: { keyword } })).messages[0].content.text;
  expect(
    (await ask('OKTA'))
      .split('\n')
      .slice(3)
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { title: 'BT_Alert Logins', found_in: ['macro Auth_Events(2)', 'macro okta_index'] },
    { title: 'BT_Alert 100% "full" *', found_in: ['search'], disabled: true },
    { title: 'BT_Alert Other app', found_in: ['description'] },
  ]);
  expect(await ask('ldap')).toMatch(
    /1 mention "ldap".*\n\n{"title":"BT_Alert Other app","found_in":\["macro auth_events"\]/s,
  );
  expect(await ask('nothing')).toMatch(/^None of the 3 /);
  await expect(ask(' ')).rejects.toThrow('keyword');
  splunk.queue({ status: 401 });
  await expect(ask('okta')).rejects.toThrow('did not accept the token');
});

describe('the data dictionary', () => {
  const CLEAN = 'index,owner,notes\n007,Zoë,"web, app; ""all"""\nos,,\n';
  const read = async (saved?: string | Buffer) => {
    if (saved === undefined) rmSync(dictionary, { force: true });
    else writeFileSync(dictionary, saved);
    return (await server.client.readResource({ uri: 'docs://data-dictionary' })).contents[0];
  };

  test.each([
    ['as it is', CLEAN],
    ['with a mark, CRLF and empty rows', `\uFEFF${CLEAN},,\n\n`.replaceAll('\n', '\r\n')],
    ['with semicolons and spaces', 'sep=;\nindex; owner; notes;\n007 ; Zoë; "web, app; ""all"""\nos'],
    ['as Unicode text', Buffer.from('\uFEFFindex\towner\tnotes\r\n007\tZoë\tweb, app; "all"\r\nos\t\t\r\n', 'utf16le')],
  ])('reads the same %s', async (_, saved) => {
    expect(await read(saved)).toMatchObject({ mimeType: 'text/csv', text: CLEAN });
  });

  test.each([
    [undefined, 'does not exist'],
    [' \n', 'is empty'],
    ['a,b\n1,"open\n', 'not valid CSV'],
    [Buffer.from('a,b\n1,Zoë', 'latin1'), 'line 2'],
  ])('says what is wrong with %j', async (saved, words) => {
    await expect(read(saved)).rejects.toThrow(words);
  });
});
