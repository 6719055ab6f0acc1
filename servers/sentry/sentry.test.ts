import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { codesUnderFaults, OWN_CODES, startDouble } from '../kit/http/testing/double.ts';
import { connect } from '../kit/testing/connect.ts';
import { manifest, Settings } from './manifest.ts';
import { start } from './start.ts';
import { EVENT, ISSUES } from './testing/records.ts';
import { startSentry, TOKEN } from './testing/sentry-double.ts';

const ID = ISSUES[0].id;
const sentry = await startSentry();
const settings = { url: `${sentry.url}/api/0/`, organization: 'acme', token: TOKEN };
const server = await connect(manifest, start, { settings });
afterAll(() => Promise.all([server.close(), sentry.close()]));
beforeEach(() => sentry.reset());

const get = (issue_id_or_url) => server.call('get_sentry_issue', { issue_id_or_url });
const paths = () => sentry.requests.map(({ path }) => path.replace('/api/0/organizations/', ''));

describe('get_sentry_issue', () => {
  test('gives the stack with the failing frame first, and no personal data', async () => {
    const issue = await get(ID);
    expect(issue).toMatchObject({ id: ID, event_count: 18, user_count: 7, culprit: null, project: 'shop', notes: [] });
    expect(issue.event.stack_trace).toMatchObject([
      {
        type: 'IllegalStateException',
        handled: false,
        frames: [
          { function: 'pay', file: 'Cart.java', line: 88, code: 'db.write();' },
          { function: 'main', line: null },
        ],
      },
      { type: 'IOException', frames: [] },
    ]);
    expect(issue.event.tags).toEqual({ environment: 'prod' });
    expect(JSON.stringify(issue)).not.toContain('private');
  });

  test.each([
    [`https://globex.sentry.io/issues/${ID}/?project=1#x`, 'globex'],
    [`https://us.sentry.io/issues/${ID}`, 'acme'],
    [`https://de.sentry.io/organizations/globex/issues/${ID}/`, 'globex'],
    [`https://errors.example.com/sentry/organizations/globex/issues/${ID}/tags/`, 'globex'],
    [`https://errors.example.com/issues/${ID}/`, 'acme'],
    [`https://sentry.io/globex/shop/issues/${ID}/`, 'globex'],
    [`https://sentry.io/api/0/issues/${ID}/`, 'acme'],
    [`https://globex.sentry.io/issues/${ID}/events/${EVENT.eventID}/`, 'globex', EVENT.eventID],
    ['globex.sentry.io/issues/2-go-shop-4f', 'globex'],
    [`[crash](https://globex.sentry.io/issues/${ID}).`, 'globex'],
    [` #${ID} `, 'acme'],
    ['2-go-shop-4f.', 'acme'],
  ])('reads %s', async (reference, organization, event = 'latest') => {
    expect(await get(reference)).toMatchObject({ id: ID, event: { id: EVENT.eventID } });
    expect(paths()[1]).toBe(`${organization}/issues/${ID}/events/${event}/`);
  });

  test('takes an id that is sent as a number, unless it has lost digits', async () => {
    sentry.queue({ json: { ...ISSUES[0], id: '644' } }, { json: EVENT });
    expect((await get(644)).id).toBe('644');
    expect(paths()[0]).toBe('acme/issues/644/');
    expect(await server.refusal('get_sentry_issue', { issue_id_or_url: 2 ** 60 })).toMatch(/^INVALID_ARGUMENTS/);
    expect((await server.client.listTools()).tools[0].inputSchema).toMatchObject({
      properties: { issue_id_or_url: { type: 'string' } },
      required: ['issue_id_or_url'],
    });
  });

  test.each([
    [`https://acme.sentry.io/share/issue/${'1'.repeat(32)}/`, 'share link'],
    [EVENT.eventID, "an event's id"],
    ['https://acme.sentry.io/issues/?query=x', 'names no issue'],
    ['../../users/me', 'not the address of an issue'],
    ['644?x=1', 'names no issue'],
  ])('refuses %s', async (issue_id_or_url, words) => {
    expect(await server.refusal('get_sentry_issue', { issue_id_or_url })).toContain(words);
    expect(paths()).toEqual([]);
  });

  test("never contacts a link's own host, and says so", async () => {
    await using other = await startDouble(() => ({}));
    const { notes } = await get(`${other.url.replace('127.0.0.1', 'localhost')}/issues/${ID}/`);
    expect([notes, other.requests]).toEqual([[expect.stringContaining('The link is to localhost')], []]);
  });

  test('gives an issue whose events have expired, and not one that is unknown', async () => {
    expect(await get('644')).toMatchObject({
      title: 'Long expired',
      event: null,
      notes: [expect.stringContaining('expire')],
    });
    expect(await server.refusal('get_sentry_issue', { issue_id_or_url: 'SHOP-9' })).toMatch(/^NOT_FOUND/);
  });

  const stack = (...names: string[]) => ({ frames: names.map((name) => ({ function: name, inApp: name === 'ours' })) });
  const threads = {
    type: 'threads',
    data: {
      values: [
        { id: 1, current: true, stacktrace: stack('idle') },
        { id: 2, name: 'io', crashed: true, stacktrace: stack('run', 'read') },
      ],
    },
  };
  test.each([
    [
      [{ type: 'exception', data: { value: { type: 'One', stacktrace: stack('only') } } }],
      { stack_trace: [{ type: 'One', frames: [{ function: 'only' }] }] },
    ],
    [[threads], { stack_trace: [{ thread: 'io', frames: [{ function: 'read' }, { function: 'run' }] }] }],
    [
      [threads, { type: 'exception', data: { values: [{ type: 'ANR', threadId: 1 }] } }],
      { stack_trace: [{ type: 'ANR', frames: [{ function: 'idle' }] }] },
    ],
    [[{ type: 'message', data: { formatted: 'Hello' } }], { message: 'Hello', stack_trace: [] }],
    [
      [{ type: 'exception', data: { values: [{ stacktrace: stack('ours', ...Array(99).fill('theirs')) }] } }],
      { stack_trace: [{ frames: [...Array(20).fill({}), { function: 'ours' }], frames_left_out: 79 }] },
    ],
  ])('finds the stack in other shapes of event: %#', async (entries, expected) => {
    sentry.queue({ body: `{"id": ${ID}, "title": "Sent as a number"}` }, { json: { eventID: 'e', entries } });
    expect(await get(ID)).toMatchObject({ id: ID, event: expected });
  });
});

describe.each([
  [
    'search_sentry_issues',
    'issues',
    { project: 'Shop', query: '' },
    [{ id: ID }, { id: '644' }, { status: 'resolved' }],
    'is:ignored',
  ],
  ['list_sentry_projects', 'projects', {}, [{ id: '7', platform: null }, { slug: 'shop' }], 'none'],
  [
    'list_sentry_releases',
    'releases',
    { query: '0+6' },
    [{ release: 'shop@6.7.0+670' }, { release: 'shop@6.6.0+660' }],
    'none',
  ],
])('%s', (tool, key, args, expected, fruitless) => {
  test('pages to the end, where there is still a link', async () => {
    const items = [];
    let cursor: string | undefined;
    do {
      const page = await server.call(tool, { ...args, limit: 1, cursor });
      expect(page[key]).toHaveLength(1);
      items.push(...page[key]);
      cursor = page.next_cursor;
    } while (cursor);
    expect(items).toMatchObject(expected);
  });

  test('finds nothing, and refuses too many', async () => {
    expect(await server.call(tool, { query: fruitless })).toEqual({ [key]: [], next_cursor: null });
    expect(await server.refusal(tool, { limit: 101 })).toMatch(/^INVALID_ARGUMENTS/);
  });
});

test('a project is sent by its id, and one that is unknown or needed is asked for', async () => {
  expect((await server.call('search_sentry_issues', { project: 'shop' })).issues).toHaveLength(2);
  expect(sentry.requests[1].query.get('project')).toBe('6');
  expect(await server.refusal('search_sentry_issues', { project: 'sho' })).toMatch(/^UNKNOWN_PROJECT/);
  sentry.queue({ status: 400, json: { detail: 'You cannot view events from multiple projects.' } });
  expect(await server.refusal('search_sentry_issues')).toMatch(/^PROJECT_NEEDED/);
});

test.each([
  'get_sentry_issue',
  'search_sentry_issues',
  'get_sentry_session_stats',
  'get_apk_history',
  'list_sentry_projects',
  'list_sentry_releases',
])('%s words each failure of the service', async (tool) => {
  const args = tool === 'get_sentry_issue' ? { issue_id_or_url: ID } : {};
  expect(await codesUnderFaults(sentry, () => server.refusal(tool, args))).toEqual(OWN_CODES);
});

test('a token of the wrong kind is told from a missing scope', async () => {
  await using wrong = await connect(manifest, start, { settings: { ...settings, token: 'sntrys_ci' } });
  expect(await wrong.refusal('search_sentry_issues')).toMatch(/organization token.*scope event:read/);
  expect(() => Settings.parse({ ...settings, token: 'https://key@o1.example.com/2' })).toThrow('DSN');
});

test.each([
  ['https://de.sentry.io', 'de.sentry.io'],
  ['https://sentry.io.example.com', 'sentry.io'],
  ['http://de.sentry.io', 'sentry.io'],
  ['', 'sentry.io'],
])('on sentry.io the region %j is read once, and the token goes to %s', async (regionUrl, host) => {
  const hosts: string[] = [];
  const addressOf = (url: string) => {
    hosts.push(new URL(url).host);
    return sentry.url;
  };
  await using hosted = await connect(manifest, (config) => start(config, addressOf), {
    settings: { ...settings, url: undefined },
  });
  sentry.queue({ json: { links: { regionUrl } } });
  await hosted.call('list_sentry_projects');
  await hosted.call('list_sentry_projects');
  expect([hosts.at(-1), ...paths()]).toEqual([host, 'acme/', 'acme/projects/', 'acme/projects/']);
});

test('the prompts bring an issue, or name the call to make', async () => {
  const text = async (name: string, args: Record<string, string>) =>
    (await server.client.getPrompt({ name, arguments: args })).messages[0].content.text;
  expect(await text('sentry-issue', { issue_id_or_url: ID })).toContain('db.write();');
  expect(await text('session-stats', { releases: 'a@1, a@2', period: '' })).toContain(
    'get_sentry_session_stats with {"releases":["a@1","a@2"]}',
  );
  expect(await text('apk-history', { app_id: 'com.acme.shop' })).toContain(
    'get_apk_history with {"app_id":"com.acme.shop"}',
  );
  await expect(text('sentry-issue', { issue_id_or_url: '1' })).rejects.toThrow('found no such thing');
});
