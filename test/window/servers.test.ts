import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { issuer } from '../fixtures/issuer.ts';
import { unrulyHttp } from '../fixtures/unruly-http.ts';
import { CHROMIUM, expectAccessible, type WindowPage } from '../support/browser.ts';
import type { TestHub } from '../support/hub.ts';
import { addUnruly, UNRULY } from '../support/unruly.ts';
import { see, sharedWindow } from './fixtures/shared-window.ts';

let hub: TestHub;
let page: WindowPage;
const { button, card, choose, dialog, field, sidebar } = sharedWindow('/servers', (...shared) => {
  [hub, page] = shared;
});

const SECRET = 'first-secret-value';
const saved = (id: string) => hub.api.servers.get.query({ id });

async function paste(text: string) {
  await button('Add server').click();
  await field('Command line, URL or JSON').fill(text);
  await button('Continue').click();
}

async function submit(name: string) {
  await button(name, dialog()).click();
  await see(dialog()).toBeHidden();
}

describe.skipIf(!CHROMIUM)('the Servers screen', () => {
  test('shows the exact command and whose rights it has before anything runs', async () => {
    const journal = join(hub.folder, 'journal');
    const flags = JSON.stringify({ journal, say: 'GREETING' });
    await paste('node "never closed');
    await see(dialog().getByRole('alert')).toContainText('a quote that is never closed');
    await field('Command line, URL or JSON').fill(
      `API_TOKEN=${SECRET} GREETING=hello node '${UNRULY}' '${flags}' 'a\u202eb'`,
    );
    await button('Continue').click();

    const quoted = (word: string) => (word.includes(' ') ? `'${word}'` : word);
    await see(card('command')).toHaveText(
      `GREETING=hello API_TOKEN=•••••• node ${quoted(UNRULY)} '${flags}' 'a\\u{202e}b'`,
    );
    await see(dialog()).toContainText('It runs with your own rights');
    await see(field('Value of API_TOKEN')).toHaveAttribute('type', 'password');
    await field('Name').fill('9 lives');
    await button('Add and run').click();
    await see(field('Name')).toBeFocused();
    await expectAccessible(page);
    expect(existsSync(journal)).toBe(false);

    await field('Name').fill('notes');
    await submit('Add and run');
    await see(card('notes')).toContainText(/Running\d+ tools/);
    expect(await saved('notes')).toMatchObject({ secrets: ['API_TOKEN'], source: { env: { GREETING: 'hello' } } });
  });

  test('changes options without a restart, and keeps a secret that it never shows', async () => {
    const { pids } = await saved('notes');
    await choose('notes', 'Edit');
    await see(field('Value of API_TOKEN')).toHaveValue('');
    expect(await page.content()).not.toContain(SECRET);
    await page.getByText('More settings').click();
    await field('Keep running').click();
    await field('Time-out').fill('soon');
    await button('Save').click();
    await see(dialog().getByRole('alert')).toContainText('Give a number of seconds');
    await expectAccessible(page);
    await field('Time-out').fill('45');
    await submit('Save');
    expect(await saved('notes')).toMatchObject({ pids, keepRunning: true, timeoutSeconds: 45, secrets: ['API_TOKEN'] });
  });

  test('replaces a secret, and follows stderr live as text', async () => {
    await choose('notes', 'Edit');
    await field('Value of API_TOKEN').fill('second-secret-value');
    await field('Value of GREETING').fill('<img src=x> is text');
    await submit('Save and restart');
    expect(hub.storedText()).toContain('second-secret-value');
    expect(hub.storedText()).not.toContain(SECRET);

    await choose('notes', 'Details');
    await see(card('stderr')).toHaveText('hello <img src=x> is text');
    await button('Restart').click();
    await see(card('stderr')).toHaveText('hello <img src=x> is text <img src=x> is text');
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await see(page).toHaveURL(/\/servers$/);
  });

  test('switches off, duplicates, and removes only once that is confirmed', async () => {
    await card('notes').getByRole('switch').click();
    await see(card('notes')).toContainText('Off');
    await choose('notes', 'Duplicate');
    await submit('Duplicate');
    expect(await saved('notes-2')).toMatchObject({ state: 'disabled', secrets: ['API_TOKEN'] });

    await choose('notes-2', 'Remove');
    await submit('Cancel');
    await choose('notes-2', 'Remove');
    await submit('Remove');
    await see(card('notes-2')).toBeHidden();
    await see(card('notes')).toBeVisible();
  });

  test("gives a failure's cause, its last lines of stderr and one button", async () => {
    const crashWhile = join(hub.folder, 'broken');
    writeFileSync(crashWhile, '');
    await addUnruly(hub, 'db', { crashWhile });
    await see(card('db')).toContainText(/exited with code 3.*The database is missing/s);
    await see(sidebar('Servers')).toContainText('1 needs attention');
    await expectAccessible(page);
    rmSync(crashWhile);
    await button('Restart', card('db')).click();
    await see(card('db')).toContainText('Running');
    await see(sidebar('Servers')).toHaveText('Servers');
  });

  test('adds the chosen servers of a snippet, and keeps one that is refused for correction', async () => {
    const missing = { command: 'no-such-program' };
    await paste(JSON.stringify({ mcpServers: { one: missing, two: missing, three: missing, empty: {} } }));
    await see(dialog()).toContainText(/Each command runs with your own rights.*"empty" was skipped/);
    await page.getByRole('checkbox', { name: 'three' }).click();
    const two = page.getByRole('region', { name: 'two' });
    await two.getByText('More settings').click();
    await two.getByLabel('Name', { exact: true }).fill('db');
    await button('Add 2 and run').click();
    await see(dialog().getByRole('alert')).toHaveText('There is already a server "db".');
    await two.getByLabel('Name', { exact: true }).fill('two');
    await submit('Add and run');
    expect((await hub.api.hub.state.query()).servers.map(({ id }) => id)).toEqual(['notes', 'db', 'one', 'two']);

    await see(card('one')).toContainText('"no-such-program" was not found');
    await button('Edit', card('one')).click();
    await field('Program').fill('node');
    await field('Arguments').fill(UNRULY);
    await submit('Save and restart');
    await see(card('one')).toContainText('Running');
  });

  test('adds a URL, signs in through the browser, and signs out', async () => {
    await using remote = await unrulyHttp({}, issuer().guard);
    await paste(`${remote.origin}/mcp`);
    await field('Name').fill('remote');
    await submit('Add');
    await see(card('remote')).toContainText('Needs sign-in');

    const opened = page.context().waitForEvent('page');
    await button('Sign in', card('remote')).click();
    await using tab = await opened;
    await see(tab.locator('body')).toContainText('signed in to "remote"');
    await see(card('remote')).toContainText(/Running\d+ tools/);

    await choose('remote', 'Sign out');
    await see(card('remote')).toContainText('Needs sign-in');

    await choose('remote', 'Edit');
    await page.getByText('More settings').click();
    await field('OAuth client id').fill('mine');
    await field('OAuth client secret').fill('client-secret-value');
    await submit('Save and restart');
    expect(await saved('remote')).toMatchObject({
      source: { oauth: { clientId: 'mine' } },
      secrets: ['oauthClientSecret'],
    });
  });
});
