import { afterEach, describe, expect, test, vi } from 'vitest';
import { ApprovalNotifications } from '../../app/desktop/notifications.ts';
import { trayModel } from '../../app/desktop/tray-menu.ts';
import { addFan } from '../policy/support.ts';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { FakeElectron } from './fake/electron.ts';
import { PLATFORMS, startApp } from './in-process.ts';

const approval = (given, more = {}) => ({ id: 'a1', client: 'cursor', tool: 'fan_set', arguments: given, ...more });
const EMPTY = { servers: [], devices: [], questions: [], approvals: [], problems: [], limitWarnings: [] };
const modelOf = (state) => trayModel({ state: { ...EMPTY, ...state }, recentCalls: [], runningCalls: 0 });

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe('the menu', () => {
  test.each([
    ['a long value', approval({ room: 'x'.repeat(80) })],
    ['many arguments', approval(Object.fromEntries([...'abcdefg'].map((name) => [name, 1])))],
    ['an invisible character', approval({ room: 'hall\u200b' })],
    ['a change of direction', approval({ '\u202eroom': 'hall' })],
    ['a run of spaces', approval({ room: 'a    b' })],
    ['a disguised client', approval({}, { client: 'cur\u200bsor' })],
  ])('with %s, approving goes through the window', (_what, waiting) => {
    const [[{ submenu }]] = modelOf({ approvals: [waiting] }).groups;
    expect(submenu.flatMap(({ action }) => action ?? [])).toEqual([
      { type: 'open', screen: 'rules/approvals/a1' },
      { type: 'deny', id: 'a1' },
    ]);
  });

  test('leads to the calls that it has no room for, to changed tools, and to a client past its limit', () => {
    const { groups } = modelOf({
      approvals: Array.from({ length: 8 }, () => approval({})),
      servers: [{ id: 'fan', enabled: true, tools: 2, toolsToReview: 2 }],
      problems: ['Too many.'],
      limitWarnings: ['Too many.'],
    });
    expect(groups.flat().map(({ label, action }) => [label, action?.screen])).toEqual(
      expect.arrayContaining([
        ['3 more waiting…', 'rules/approvals'],
        ['fan: 2 tools to review', 'tools/review'],
        ['Too many.', 'rules/clients'],
      ]),
    );
  });
});

test('a burst raises three notifications, none with markup, and a system without them gets none', () => {
  const electron = new FakeElectron();
  electron.app.requireReady = () => {};
  const notifications = new ApprovalNotifications({ electron, platform: 'linux' }, () => {});
  const burst = [...'abcde'].map((id) => approval({ room: '<b>hall</b>' }, { id }));
  notifications.update(burst);
  notifications.update(burst.slice(1));
  expect(electron.notifications.map(({ isShown }) => isShown)).toEqual([false, true, true]);
  expect(electron.notifications[1].options.body).toBe('Click to see the arguments.');
  electron.notificationSupport = 'none';
  notifications.update([approval({})]);
  expect(electron.notifications).toHaveLength(3);
});

test.each(PLATFORMS)('on %s a waiting call is announced, and decided from the tray', async (platform) => {
  await using hub = await TestHub.create();
  await using app = await startApp(hub, platform, { argv: ['--hidden'] });
  const fan = await addFan(hub);
  await hub.api.rules.save.mutate({ kind: 'permit', tools: 'fan_set', action: 'ask' });
  await using client = await connectRaw(hub, 'cursor');

  const denied = client.call('fan_set', { speed: 9, room: 'R&D' });
  await expect
    .poll(() => app.labels().slice(0, 3))
    .toEqual(['cursor wants to call fan_set', 'speed: 9', 'room: "R&D"']);
  expect([app.tray.icon, app.tray.tooltip]).toEqual([
    expect.stringMatching(/^attention/),
    'Patchbay has 1 call for you to approve',
  ]);
  const [notification] = app.electron.notifications;
  expect(notification.options).toEqual({
    title: 'cursor wants to call fan_set',
    body: platform === 'linux' ? 'Click to see the arguments.' : 'speed: 9\nroom: "R&D"',
  });
  notification.events.emit('click');
  const [{ id }] = (await hub.api.hub.state.query()).approvals;
  expect((await app.window()).loaded[0]).toContain(`/app/rules/approvals/${id}#`);
  await app.click('Deny');
  expect([textOf(await denied), fan.runs()]).toEqual([expect.stringContaining('DENIED'), 0]);
  await expect.poll(() => notification.isShown).toBe(false);

  // As macOS treats an unsigned app.
  app.electron.notificationSupport = 'refused';
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const approved = client.call('fan_set', { speed: 2, room: 'hall' });
  await expect.poll(app.labels).toContain('speed: 2');
  await app.click('Approve this tool for 1 hour');
  await approved;
  await client.call('fan_set', { speed: 3, room: 'hall' });
  expect(fan.runs()).toBe(2);
  await expect
    .poll(async () => (await hub.api.calls.list.query({ limit: 2 }))[1].decisions.at(-1))
    .toMatch(/^Approved until .* in the tray$/);
});
