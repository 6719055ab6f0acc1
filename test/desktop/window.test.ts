import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { BACKGROUNDS } from '../../app/desktop/window.ts';
import { ROOT, TestHub } from '../support/hub.ts';
import type { FakeWindow } from './fake/window.ts';
import { addNotes, startApp } from './in-process.ts';

const WEB_LINKS = ['https://example.com/a?b=c', 'http://example.com/'];
const OTHER_LINKS = [
  'file:///etc/hosts',
  'javascript:alert(1)',
  'ms-settings:',
  'smb://example.com/share',
  'about:blank',
  'no link',
];

let hub: TestHub;
let app: Awaited<ReturnType<typeof startApp>>;
let window: FakeWindow;
let origin: string;

beforeEach(async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  hub = await TestHub.create();
  app = await startApp(hub, 'linux');
  window = await app.window();
  origin = (await hub.api.hub.state.query()).url;
});

afterEach(async () => {
  await app.quit();
  await hub.dispose();
  vi.restoreAllMocks();
});

const path = () => new URL(window.webContents.url).pathname;

test('the window is a sandboxed page, loaded by a link that signs it in', async () => {
  expect(window.options).toMatchObject({ width: 1280, height: 800, minWidth: 900, minHeight: 600 });
  expect(window.options.webPreferences).toEqual({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    spellcheck: false,
  });
  expect(app.electron.session.defaultSession.checksSpelling).toBe(false);

  const [page, code] = window.loaded[0].split('#code=');
  expect(page).toBe(`${origin}/app/`);
  expect((await fetch(`${origin}/sign-in`, { method: 'POST', body: code })).status).toBe(200);
});

test('no new window opens, and only web links reach the browser', () => {
  for (const url of [...WEB_LINKS, ...OTHER_LINKS]) expect(window.webContents.open(url)).toBe('deny');
  expect(app.electron.openedInBrowser).toEqual(WEB_LINKS);
});

test("the window stays on Patchbay's screens", () => {
  const elsewhere = [...WEB_LINKS, `${origin}/mcp`, `${origin}/app/../oauth/callback`, ...OTHER_LINKS];
  for (const event of ['will-navigate', 'will-redirect']) {
    expect(window.webContents.attempt(event, { url: `${origin}/app/servers` })).toBe(true);
    expect(elsewhere.filter((url) => window.webContents.attempt(event, { url }))).toEqual([]);
  }
  expect(app.electron.openedInBrowser).toEqual([...WEB_LINKS, `${origin}/mcp`, `${origin}/oauth/callback`]);
});

test('the page may write to the clipboard and save its own files, and nothing else', () => {
  const session = app.electron.session.defaultSession;
  const answers = (permission, requestingUrl) => {
    const answer = vi.fn();
    session.onRequest(null, permission, answer, { requestingUrl, isMainFrame: true });
    return [
      answer.mock.calls[0][0],
      session.onCheck(null, permission, new URL('/', requestingUrl).href, { isMainFrame: true }),
    ];
  };
  expect(answers('clipboard-sanitized-write', `${origin}/app/`)).toEqual([true, true]);
  expect(answers('clipboard-sanitized-write', 'https://example.com/')).toEqual([false, false]);
  for (const permission of ['clipboard-read', 'media', 'geolocation', 'notifications', 'openExternal'])
    expect(answers(permission, `${origin}/app/`)).toEqual([false, false]);

  const downloads = (url) => session.attempt('will-download', {}, { getURL: () => url });
  expect([`blob:${origin}/1f2e`, 'blob:https://example.com/1f2e', 'https://example.com/a.exe'].map(downloads)).toEqual([
    true,
    false,
    false,
  ]);
});

test('a right click in a field offers Paste', () => {
  window.webContents.attempt('context-menu', {}, { isEditable: false, selectionText: '' });
  window.webContents.attempt('context-menu', {}, { isEditable: true, selectionText: '' });
  const shown = app.electron.menus.filter(({ hasPoppedUp }) => hasPoppedUp);
  expect(shown.map(({ items }) => items.map(({ label }) => label))).toEqual([['cut', 'copy', 'paste', 'selectAll']]);
});

test("the frame and the background follow the theme, in the page's own colours", async () => {
  const { nativeTheme } = app.electron;
  expect(readFileSync(join(ROOT, 'renderer/styles.css'), 'utf8')).toContain(
    `--color-canvas: light-dark(${BACKGROUNDS.light}, ${BACKGROUNDS.dark})`,
  );
  expect(window.background).toBe(BACKGROUNDS.light);

  await hub.api.hub.set.mutate({ theme: 'dark' });
  await expect.poll(() => [nativeTheme.themeSource, window.background]).toEqual(['dark', BACKGROUNDS.dark]);

  await app.quit();
  app = await startApp(hub, 'linux');
  expect((await app.window()).options.backgroundColor).toBe(BACKGROUNDS.dark);
});

test('a crashed page comes back where it was, then at the start, and is then given up', async () => {
  const crash = () => window.webContents.attempt('render-process-gone', {}, { reason: 'oom' });
  window.webContents.url = `${origin}/app/activity/7`;
  crash();
  await expect.poll(() => window.loaded).toHaveLength(2);
  expect(path()).toBe('/app/activity/7');
  crash();
  await expect.poll(path).toBe('/app/');
  crash();
  await expect.poll(() => window.state).toBe('closed');
  expect(app.electron.dialogs).toMatchObject([{ message: "Patchbay's window keeps crashing", hasParent: true }]);

  await app.click('Open Patchbay');
  expect(await app.window()).not.toBe(window);
});

test("a failed server's row leads to its screen, without a reload", async () => {
  await hub.api.servers.add.mutate({ id: 'broken', source: { type: 'command', command: join(hub.folder, 'absent') } });
  await expect.poll(() => app.tray.icon).toBe('attention.png');
  await expect.poll(app.labels).toContain('Needs attention');
  await app.click(app.labels().find((label) => label.startsWith('broken: ')));
  await expect.poll(path).toBe('/app/servers/broken');
  expect(window.loaded).toHaveLength(1);
});

test('a switch that cannot be saved says why, and goes back', async () => {
  await addNotes(hub);
  writeFileSync(hub.home.settings, '{');
  await app.click('notes');
  expect(app.item('notes').checked).toBe(false);

  await expect.poll(() => app.item('notes').checked).toBe(true);
  expect(app.electron.dialogs).toMatchObject([
    { detail: expect.stringContaining('is not valid JSON'), hasParent: true },
  ]);
});
