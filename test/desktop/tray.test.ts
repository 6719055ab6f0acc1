import { join } from 'node:path';
import * as fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { createShell } from '../../app/desktop/shell.ts';
import { REBUILD_GAP_MS, TrayIcon } from '../../app/desktop/tray.ts';
import { trayModel } from '../../app/desktop/tray-menu.ts';
import { ROOT } from '../support/hub.ts';
import { FakeElectron } from './fake/electron.ts';
import { PLATFORMS } from './in-process.ts';

const server = (id, more = {}) => ({ id, enabled: true, state: 'running', tools: 2, failure: null, ...more });
const failed = (id, reason = `Server "${id}" exited with code 1.`) =>
  server(id, { state: 'failed', failure: { reason } });
const call = (id, more = {}) => ({ id, tool: `notes_t${id}`, client: 'cursor', outcome: 'ok', ...more });
const device = (name, state = {}, more = {}) => ({
  name,
  family: 'fans',
  simulated: false,
  state: { online: true, problem: null, summary: 'On', readings: [], ...state },
  ...more,
});
const offline = (name) => device(name, { online: false, problem: 'No answer.', summary: 'Offline' });

function snapshot({ recentCalls = [], runningCalls = 0, ...state } = {}) {
  const empty = {
    paused: false,
    servers: [],
    devices: [],
    questions: [],
    approvals: [],
    problems: [],
    limitWarnings: [],
    desktop: { startsAtLogin: false },
  };
  return { state: { ...empty, ...state }, recentCalls, runningCalls };
}

const groupOf = (state, title) => trayModel(snapshot(state)).groups.find(([first]) => first.label.startsWith(title));

describe('the model', () => {
  test.each([
    ['idle', 'Patchbay is ready', {}],
    ['busy', 'Patchbay is running 2 calls', { runningCalls: 2 }],
    ['attention', 'Patchbay needs attention', { runningCalls: 2, servers: [failed('notes')] }],
    ['paused', 'Patchbay is paused', { paused: true, servers: [failed('notes')] }],
  ])('%s', (icon, tooltip, state) => {
    expect(trayModel(snapshot(state))).toMatchObject({ icon, tooltip });
  });

  test('Stop all is the first row once a device can move or heat, paused or not', () => {
    const first = (state) => trayModel(snapshot(state)).groups[0][0];
    expect(first({ canStopAll: true, paused: true })).toEqual({ label: 'Stop all', action: { type: 'stop-all' } });
    expect(first({ canStopAll: false }).label).toBe('Patchbay is ready');
  });

  test('each trouble has a row that leads to its fix', () => {
    const state = {
      servers: [failed('notes'), server('mail', { state: 'needs-sign-in' }), server('fans')],
      devices: [
        offline('Hall'),
        device('Attic', { online: false, summary: 'Connecting' }),
        device('Loft', { online: false, problem: 'Rejected.', needsPairing: true }),
      ],
      questions: [{ server: 'mail' }],
      problems: ['The keychain is locked.'],
    };
    expect(groupOf(state, 'Needs attention').map(({ label, action }) => [label, action?.screen])).toEqual([
      ['Needs attention', undefined],
      ['mail is waiting for your answer', undefined],
      ['notes: exited with code 1.', 'servers/notes'],
      ['Sign in to mail…', 'servers/mail'],
      ['Hall is offline', 'devices'],
      ['Loft needs its credential again', 'devices'],
      ['The keychain is locked.', 'settings'],
    ]);
  });

  test('a device is no trouble of its own while its server is off or has failed', () => {
    const devices = [offline('Hall')];
    expect(groupOf({ devices, servers: [server('fans', { enabled: false })] }, 'Needs attention')).toBeUndefined();
    expect(groupOf({ devices, servers: [failed('fans')] }, 'Needs attention')).toHaveLength(2);
  });

  test('a long list of servers goes into a submenu, with a switch for each', () => {
    const servers = Array.from({ length: 40 }, (_, index) => server(`s${index}`, { enabled: index > 0 }));
    const [{ label, submenu }, ...rest] = groupOf({ servers }, 'Servers');
    expect([label, submenu.length, rest]).toEqual(['Servers (40)', 40, []]);
    expect(submenu[0]).toEqual({
      label: 's0',
      checked: false,
      action: { type: 'switch', server: 's0', enabled: true },
    });
  });

  test('a simulated device is called so once', () => {
    const devices = ['Hall', 'Simulated fan'].map((name) => device(name, {}, { simulated: true }));
    expect(groupOf({ devices }, 'Devices').map(({ label }) => label)).toEqual([
      'Devices',
      'Hall (simulated): On',
      'Simulated fan: On',
    ]);
  });

  test('a recent call opens in the log', () => {
    expect(groupOf({ recentCalls: [call(7)] }, 'Recent calls')[0].submenu[0].action).toEqual({
      type: 'open',
      screen: 'activity/7',
    });
  });

  test('any name stays on one short line, and cannot push out the word "simulated"', async () => {
    const awkward = fc.constantFrom('\n', '\r', '\t', '\u2028', '\u202e', '\0', '\ud83d', '😀', 'x'.repeat(300));
    const text = fc.string({ unit: fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 4 })) });
    const property = fc.property(text, (name) => {
      const readings = [
        { label: name, value: 1, unit: name },
        { label: name, value: null, reason: name },
      ];
      const { groups } = trayModel(
        snapshot({
          servers: [failed(name, name)],
          devices: [device(name, { summary: name, readings }, { simulated: true })],
          recentCalls: [call(1, { tool: name, client: name })],
          problems: [name],
        }),
      );
      const labels = groups
        .flat()
        .flatMap((row) => [row, ...(row.submenu ?? [])])
        .map(({ label }) => label);
      for (const label of labels) expect(label).toMatch(/^[^\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]{0,110}$/u);
      expect(labels).toContainEqual(expect.stringContaining(' (simulated): '));
    });
    await fc.assert(property, { seed: 4 });
  });
});

describe.each(PLATFORMS)('on %s', (platform) => {
  let icon: TrayIcon;
  let tray: FakeElectron['trays'][number];
  const perform = vi.fn(async () => {});
  const labels = () => tray.menu.items.map(({ label }) => label);
  const show = (state, ms = 2 * REBUILD_GAP_MS) => {
    icon.update(snapshot(state));
    vi.advanceTimersByTime(ms);
  };

  beforeEach(() => {
    vi.useFakeTimers();
    perform.mockClear();
    const electron = new FakeElectron();
    electron.app.isReady = true;
    const host = {
      platform,
      argv: [],
      env: {},
      execPath: 'electron',
      versions: {},
      userFolder: 'unused',
      codeFolder: join(ROOT, 'dist'),
    };
    icon = new TrayIcon(createShell(electron, host), perform);
    show({});
    [tray] = electron.trays;
  });
  afterEach(() => vi.useRealTimers());

  test('the whole menu, with ampersands kept and a missing reading not shown as zero', () => {
    const readings = [
      { label: 'PM2.5', value: 8, unit: 'µg/m³', level: 'good' },
      { label: 'Humidity', value: null, unit: '%', reason: 'warming up' },
    ];
    show({
      servers: [server('fans'), server('notes', { enabled: false })],
      devices: [device('R&D && more', { summary: 'On, speed 4', readings }, { simulated: true })],
      recentCalls: [call(2, { outcome: 'error' }), call(1)],
    });
    expect(labels()).toEqual([
      ...['Patchbay is ready', '1 of 2 servers on, 2 tools', 'Open Patchbay', 'Pause', 'Servers', 'fans', 'notes'],
      ...['Devices', 'R&D && more (simulated): On, speed 4', 'PM2.5: 8 µg/m³ (good)', 'Humidity: warming up'],
      ...['Recent calls', 'notes_t2 from cursor: failed', 'notes_t1 from cursor: done', 'Show all'],
      ...['Start at login', 'Quit Patchbay'],
    ]);
  });

  test('each state has an image of the kind that the system wants', () => {
    const ending = { darwin: 'Template.png', win32: '.ico', linux: '.png' }[platform];
    const states = {
      busy: { runningCalls: 1 },
      attention: { problems: ['Full.'] },
      paused: { paused: true },
      idle: {},
    };
    for (const [name, state] of Object.entries(states)) {
      show(state);
      expect(tray.icon).toBe(name + ending);
    }
  });

  test('a thousand calls in ten seconds rebuild the menu about once a second, and end on the last', () => {
    const before = tray.rebuilds;
    for (let id = 1; id <= 1000; id++) show({ recentCalls: [call(id)] }, 10);
    vi.advanceTimersByTime(2 * REBUILD_GAP_MS);
    expect(tray.rebuilds - before).toBeLessThanOrEqual(11);
    expect(labels()).toContain('notes_t1000 from cursor: done');

    tray.events.emit('click');
    expect(perform.mock.calls).toEqual(platform === 'darwin' ? [] : [[{ type: 'open' }]]);
  });

  test('a change that the menu does not show rebuilds nothing', () => {
    show({ revision: 2 });
    expect(tray.rebuilds).toBe(1);
  });

  test('an open menu is left alone where the system says when it closes', () => {
    const open = tray.menu;
    open.events.emit('menu-will-show');
    show({ paused: true });
    expect(tray.icon).toMatch(/^paused/);
    expect(tray.menu === open).toBe(platform !== 'linux');

    open.events.emit('menu-will-close');
    vi.advanceTimersByTime(2 * REBUILD_GAP_MS);
    expect(labels()).toContain('Resume');
  });
});
