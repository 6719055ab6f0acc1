import { beforeAll, describe, expect, test } from 'vitest';
import { addFan, TOOLS } from '../policy/support.ts';
import { CHROMIUM, expectAccessible, type WindowPage } from '../support/browser.ts';
import { textOf } from '../support/clients.ts';
import type { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly } from '../support/unruly.ts';
import { see, sharedWindow } from './fixtures/shared-window.ts';

let hub: TestHub;
let page: WindowPage;
let fan: Awaited<ReturnType<typeof addFan>>;
let client: Awaited<ReturnType<typeof connectRaw>>;
const { button, card, field, dialog, sidebar, choose } = sharedWindow('/rules', (...ready) => {
  [hub, page] = ready;
});
const [SET, GET] = TOOLS;
const link = (name: string) => page.getByRole('main').getByRole('link', { name, exact: true });
const tab = (name: string) => page.getByRole('tab', { name }).click();
const pick = (name: string) => page.getByRole('menuitem', { name, exact: true }).click();
const permission = (tool: string) => page.getByRole('button', { name: `Permission of ${tool}:` });
const dock = () => page.getByRole('region', { name: 'Waiting for your approval' });
const summaries = async () => (await hub.api.rules.list.query()).rules.map(({ summary }) => summary);
const listed = async (name) => (await client.request('tools/list')).result.tools.find((tool) => tool.name === name);

async function save(label = 'Save') {
  await button(label, dialog()).click();
  await see(dialog()).toBeHidden();
}

describe.skipIf(!CHROMIUM)('rules in the window', () => {
  beforeAll(async () => {
    fan = await addFan(hub);
    client = await connectRaw(hub, 'cursor');
    return () => client[Symbol.asyncDispose]();
  });

  test('two clicks make a tool ask, and only a deliberate press approves its call', async () => {
    await link('Choose from your tools').click();
    await permission('fan_set').click();
    await pick('Ask');
    await see(permission('fan_set')).toHaveText('Ask');

    await page.getByRole('searchbox').focus();
    const first = client.call('fan_set', { speed: 9, room: '<b>hall</b>\u202e' });
    const second = client.call('fan_set', { speed: 1, room: `${'long '.repeat(5000)}end` });
    await see(page).toHaveTitle('(2) Tools · Patchbay');
    await see(sidebar('Rules')).toContainText('2');
    await see(dock()).toContainText('cursor wants to call fan_set');
    await see(dock()).toContainText('Asked by the rule "ask before fan_set, for everyone"');
    await see(dock().locator('pre')).toHaveText('speed: 9 room: "<b>hall</b>⟨U+202E⟩"');
    await see(dock().getByRole('timer')).toHaveText(/^[345]:\d\d left/);
    await see(button('Approve once')).toBeEnabled();
    await see(page.getByRole('searchbox')).toBeFocused();
    await page.keyboard.press('Enter');
    await expectAccessible(page);
    expect(fan.runs()).toBe(0);

    await button('Approve once').dblclick({ delay: 150 });
    expect(textOf(await first)).toContain('"speed":9');
    await see(dock()).toContainText('Scroll to read all 25,020 characters');
    await see(button('Approve once')).toBeEnabled();
    await page.keyboard.press('Enter');
    await sidebar('Activity').click();
    await page.getByRole('row').filter({ hasText: 'Waiting' }).getByRole('link').click();
    await see(page.getByRole('complementary')).toContainText('DecisionsAsked by the rule');
    await link('Review').click();
    await card('Call to fan_set').getByRole('button', { name: /^Show/ }).click();
    await see(card('Call to fan_set')).toContainText('long end"');
    await button('Deny').click();
    expect([textOf(await second), fan.runs()]).toEqual([expect.stringContaining('DENIED'), 1]);

    const third = client.call('fan_set', { speed: 2 });
    await button('Approve for longer').click();
    await pick('For 1 hour');
    await third;
    await client.call('fan_set', { speed: 3 });
    expect(fan.runs()).toBe(3);
    await page.getByRole('button', { name: /^Revoke/ }).click();
    await field('Time to answer').selectOption('10 min');
    await expect
      .poll(() => hub.api.rules.list.query())
      .toMatchObject({ approvalSeconds: 600, rules: [{ kind: 'permit' }] });
  });

  test('a bad rule is refused in place, and each kind of rule is saved as it was typed', async () => {
    await tab('Permissions');
    await button('Add a permission').click();
    await dialog().getByRole('radio', { name: 'Block' }).click();
    await field('Tools').fill('fan_{set');
    await field('Only when').fill('speed > fast');
    await field('For').selectOption('Client: cursor');
    await button('Save').click();
    await see(dialog().getByRole('alert')).toHaveText([/writes a choice as/, /needs a number, not fast/]);
    await see(field('Only when')).toHaveValue('speed > fast');
    await field('Tools').fill('fan_?et');
    await field('Only when').fill('speed > 7');
    await see(dialog().getByRole('status')).toHaveText('Covers 2 tools: fan_set, fan_get');
    await expectAccessible(page);
    await save();

    await button('Try a call').click();
    await field('Tool').selectOption('fan_set');
    await field('Client').selectOption('cursor');
    await see(dialog().getByRole('status')).toContainText('"ask before fan_set, for everyone"');
    await dialog().getByRole('textbox').fill('{"speed": 8}');
    await see(dialog().getByRole('status')).toContainText('"block fan_?et when speed > 7, for client cursor"');
    await save('Done');
    await page.getByRole('button', { name: /^Remove: ask before/ }).click();
    await page.getByRole('radio', { name: 'Ask' }).click();
    await expect.poll(() => hub.api.rules.list.query()).toMatchObject({ default: 'ask', rules: [{ action: 'block' }] });
    await page.getByRole('radio', { name: 'Allow' }).click();

    await tab('Masks and notes');
    await button('Add a mask').click();
    await field('Email addresses').click();
    await field('Fields').fill('room');
    await save();
    await button('Add a note').click();
    await field('Note').fill('Speeds go to 10.');
    await save();
    const result = textOf(await client.call('fan_set', { speed: 1, room: 'attic', by: 'ann@example.com' }));
    expect(result).toContain('Speeds go to 10.');
    expect(result).not.toMatch(/attic|ann@/);

    await tab('Protection');
    for (const noun of ['rate limit', 'cache', 'repeat guard', 'size cap']) {
      await button(`Add a ${noun}`).click();
      await field('Tools').fill('fan_get');
      await save();
    }
    await page.getByRole('button', { name: /^Edit: at most/ }).click();
    await field('Most calls').fill('many');
    await field('Unit of time').selectOption('hours');
    await button('Save').click();
    await see(dialog().getByRole('alert')).toHaveText('Give a whole number of 1 or more.');
    await field('Most calls').fill('5');
    await save();
    expect((await summaries()).slice(-4)).toEqual([
      'cache read-only results of fan_get for 60 s, for everyone',
      'refuse a repeat of fan_get within 60 s, for everyone',
      'cap results of fan_get at 20480 bytes, for everyone',
      'at most 5 calls to fan_get in 3600 s, for everyone',
    ]);
  });

  test('a changed tool is accepted from its diff, and a tool is customised with a preview', async () => {
    await sidebar('Servers').click();
    await choose('fan', 'Edit');
    await dialog().getByText('Label and protection').click();
    await field('Label').fill('Attic');
    await field('Hold new tools').click();
    await field('Trip after').fill('2');
    await save();
    expect(await hub.api.servers.get.query({ id: 'fan' })).toMatchObject({ holdNewTools: true, breakerFailures: 2 });

    const changed = [
      { ...SET, description: 'Set the pace of the fan.\u200b' },
      { ...GET, outputSchema: { ...GET.outputSchema, required: [] } },
    ];
    await client.call('fan_redefine', { tools: [...changed, { ...GET, name: 'peek' }] });
    await see(sidebar('Tools')).toContainText('3');
    await sidebar('Tools').click();
    await link('Review 3 tools').click();
    await see(card('fan_set').locator('del')).toHaveText('speed');
    await see(card('fan_set').locator('ins')).toHaveText(['pace', '⟨U+200B⟩']);
    await see(card('fan_peek')).toContainText('Withheld from clients');
    await see(button('Accept all of fan')).toBeEnabled();
    await expectAccessible(page);
    await button('Accept', card('fan_set')).click();
    await see(card('fan_set')).toBeHidden();
    expect(await listed('fan_peek')).toBeUndefined();
    await button('Accept all of fan').click();
    await see(page.getByText('Nothing to review')).toBeVisible();
    expect(await listed('fan_peek')).toBeDefined();

    await link('All tools').click();
    await link('fan_set').click();
    await button('Customise').click();
    await field('Name').fill('blow');
    await field('Description').fill('Blow air.');
    await field('Text after it').fill('Gently.');
    await field('Who sets room').selectOption('Fixed at');
    await field('Value of room').fill('12');
    await field('Who sets speed').selectOption('Default to');
    await field('Value of speed').fill('slow');
    await button('Save').click();
    await see(dialog().getByRole('alert')).toContainText('would not take that speed');
    await field('Value of speed').fill('2');
    await see(dialog().getByRole('region')).toHaveText(/blow\[Attic\] Blow air\. Gently\.speed defaults to 2$/);
    await expectAccessible(page);
    await save();
    await see(page.getByRole('complementary')).toContainText('room = "12"');
    expect((await listed('blow')).description).toBe('[Attic] Blow air. Gently.');
  });

  test('a client gets permissions in bulk, a role and search mode, and the inspector says what blocks it', async () => {
    await button('Close details').click();
    await field('Permissions for').selectOption('For cursor');
    await field('Select fan_get').click();
    await field('Select fan_peek').click();
    await button('Permission').click();
    await pick('Block');
    await see(permission('fan_peek')).toHaveText('Block');
    expect(await listed('fan_get')).toBeUndefined();
    await field('Permissions for').selectOption('For everyone');
    await see(permission('fan_peek')).toHaveText('Allow');

    await addUnruly(hub, 'many', { tools: Array.from({ length: 45 }, (_, index) => ({ ...SET, name: `t${index}` })) });
    await page.getByRole('link', { name: 'Set search mode' }).click();
    await see(page.getByRole('main')).toContainText('known to take only 40');
    await field('Search mode for cursor').click();
    await see(link('Sees 3 tools')).toBeVisible();
    await button('Add a role').click();
    await field('Name').fill('guests');
    await save('Add');
    await field('Role of cursor').selectOption('guests');
    await button('Add a client').click();
    await field('Name').fill('inspector');
    await save('Add');
    await button('Remove guests').click();
    await button('Remove', dialog()).click();
    await see(dialog()).toContainText('The client "cursor" has the role "guests"');
    await save('Cancel');
    await expectAccessible(page);

    await sidebar('Inspector').click();
    await page.getByRole('link', { name: 'blow' }).click();
    await see(page.getByRole('main')).toContainText(
      'The inspector may not call this toolDecided by the role "read-only"',
    );
    const runs = fan.runs();
    await page.getByRole('button', { name: /^Run/ }).click();
    await see(page.getByRole('region', { name: 'Result' })).toContainText('Blocked, so nothing ran');
    expect(fan.runs()).toBe(runs);
  });
});
