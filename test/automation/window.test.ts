import type { Locator } from '@playwright/test';
import { describe, expect, test } from 'vitest';
import { CHROMIUM, expectAccessible, type WindowPage } from '../support/browser.ts';
import type { TestHub } from '../support/hub.ts';
import { see, sharedWindow } from '../window/fixtures/shared-window.ts';
import { pairPurifier } from './support.ts';

let hub: TestHub;
let page: WindowPage;
const { button, field, dialog, choose, sidebar } = sharedWindow('/automation', (...shared) => {
  [hub, page] = shared;
});
const row = (name: string) => page.getByRole('listitem', { name });
const speed = () => dialog().getByLabel('speed');

describe.skipIf(!CHROMIUM)('the Automation screen', () => {
  test('creates, runs, edits, switches off and cancels schedules and triggers, and makes a workflow', async (context) => {
    await see(page.getByRole('link', { name: 'Add a device' })).toBeVisible();
    const purifier = await pairPurifier(context, hub, '<b>Hall</b>');

    await button('New schedule').click();
    await field('Time').fill('07:30');
    for (const day of ['Sat', 'Sun']) await field(day).click();
    await field('Tool to call').selectOption('dyson_set_speed');
    await speed().fill('11');
    await button('Save').click();
    await see(dialog()).toContainText('Must be at most 10.');
    await speed().fill('3');
    await expectAccessible(page);
    await button('Save').click();
    await see(row('Weekdays at 07:30')).toContainText(/speed: 3, device_name: "<b>Hall<\/b>".*Next run .* at 07:30/);

    await button('Run now').click();
    await see(row('Weekdays').getByRole('link')).toContainText('Succeeded');
    expect(purifier.commands).toMatchObject([{ fnsp: '0003' }]);

    await choose('Weekdays', 'Edit');
    await see(field('Sat')).not.toBeChecked();
    await page.getByRole('radio', { name: 'Once' }).click();
    await field('Date and time').fill('2020-01-01T08:00');
    await button('Save').click();
    await see(dialog().getByRole('alert')).toContainText('That time is in the past.');
    await field('Date and time').fill('2999-01-01T08:00');
    await button('Save').click();
    await row('Once, Tue, Jan 1, 2999 at 08:00').getByRole('switch').click();
    await see(row('Once')).toContainText('Switched off');

    await button('New trigger').click();
    await field('Condition').fill('radon > 1');
    await see(dialog()).toContainText('There is no metric "radon". The metrics are: pm25');
    await field('Condition').fill('pm25 > 50');
    await see(dialog()).toContainText('This does not hold now.');
    await field('Tool to call').selectOption('dyson_turn_on');
    await button('Save').click();
    await see(row('When pm25 > 50 on <b>Hall</b>')).toContainText('Does not hold now');
    await expectAccessible(page);

    await choose('Once', 'Cancel and delete');
    await button('Delete').click();
    await see(row('Once')).toBeHidden();
    expect(await hub.api.automation.list.query()).toMatchObject([{ kind: 'trigger', client: 'window' }]);

    // The same purifier then serves a workflow, which is made of calls in Activity.
    const step = (number: number) => row(`Step ${number}`);
    const pick = async (source: string, within: Locator, argument: string) => {
      await button(`${argument}: take from`, within).click();
      await page.getByRole('menuitem', { name: source, exact: true }).first().click();
    };
    const params = { name: 'dyson_set_speed', arguments: { speed: 11 } };
    await Array.fromAsync(await hub.api.inspector.request.mutate({ client: 'cli', method: 'tools/call', params }));
    await sidebar('Activity').click();
    for (const id of [2, 1]) await field(`Select call ${id}`).click();
    await page.getByRole('link', { name: 'Make a workflow' }).click();

    await field('Name').fill('fresh air');
    await pick('A new input', step(1), 'speed');
    await pick('speed', step(2), 'speed');
    await expectAccessible(page);
    await button('Save').click();
    await see(step(2).getByRole('alert').first()).toContainText('Call 2 did not succeed.');
    await button('Mark as checked').click();
    await pick('device', step(2), 'device_name');
    await step(1).getByLabel('Step name').fill('first');
    await field('Side by side with step 1').click();
    await button('Save').click();
    await see(page.getByRole('alert')).toContainText('runs side by side with it');
    await field('Side by side with step 1').click();
    await button('Save').click();

    await hub.api.rules.save.mutate({ kind: 'permit', tools: 'dyson_set_speed', action: 'ask' });
    await see(row('Step dyson_set_speed_2')).toContainText('steps.first.device');
    await field('speed').fill('7');
    await button('Run').click();
    await see(row('Step first')).toContainText('Waiting');
    await button('Approve once').click();
    await see(row('Step dyson_set_speed_2')).toContainText('Waiting');
    await button('Cancel').click();
    await see(row('Step first')).toContainText('Succeeded');
    await see(row('Step dyson_set_speed_2')).toContainText('Cancelled');

    expect(purifier.commands).toMatchObject([{ fnsp: '0003' }, { fnsp: '0007' }]);

    const listing = Promise.withResolvers();
    await page.route('**/api/tools.list*', (route) => listing.promise.then(() => route.fallback()));
    await button('Schedule').click();
    await see(button('Save')).toBeDisabled();
    listing.resolve();
    await button('Save').click();
    await sidebar('Automation').click();
    await see(row('Every day')).toContainText(/Needs approval.*workflow_fresh_air speed: 7/);
  });
});
