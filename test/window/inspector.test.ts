import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, closeBrowser, expectAccessible, openWindow, type WindowPage } from '../support/browser.ts';
import { handshakeClient, textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { addEverything, addWorkshop, callTool, goTo, openTool, press, runTool, see } from './fixtures/workshop.ts';

let hub: TestHub;
let page: WindowPage;
const result = () => page.getByRole('region', { name: 'Result' });
const dialog = () => page.getByRole('dialog');
const field = (name: string) => page.getByLabel(name, { exact: true });
const tab = (name: string) => page.getByRole('tab', { name }).click();
const lastCall = async () => (await hub.api.calls.records.query({ limit: 1 }))[0];

async function runCopiedCommand(): Promise<string> {
  await press(page, 'Copy as command');
  const command = await page.evaluate(() => navigator.clipboard.readText());
  const env = { ...hub.env, PATH: `${hub.home.bin}:${hub.env.PATH}` };
  return (await promisify(execFile)('/bin/sh', ['-c', command], { env, cwd: hub.folder })).stdout;
}

describe.skipIf(!CHROMIUM)('the inspector', () => {
  beforeAll(async () => {
    hub = await TestHub.start();
    page = await openWindow(hub, '/inspector');
  });
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));
  afterAll(() => Promise.all([closeBrowser(), hub.dispose()]));

  test('each empty tab says what to do next', async () => {
    const steps = { Protocol: 'Run a tool', Saved: 'Pick a tool', Prompts: 'Add a server', Resources: 'Add a server' };
    for (const [name, step] of Object.entries({ ...steps, Tools: 'Add a server' })) {
      await tab(name);
      await see(page.getByRole('tabpanel', { name }).getByRole('link', { name: step })).toBeVisible();
    }
    await Promise.all([addEverything(hub), addWorkshop(hub)]);
    await see(page.getByRole('heading', { name: 'Pick a tool to try it' })).toBeVisible();
  });

  test('builds a form from nested objects, arrays, enums, unions, $ref and defaults', async () => {
    await page.getByRole('searchbox').fill('place order');
    await page.getByRole('link', { name: 'shop_order' }).click();
    await press(page, 'Run');
    await see(field('customer')).toBeFocused();
    expect(await lastCall()).toBeUndefined();
    await expectAccessible(page);

    await field('customer').fill('Ada');
    await field('city').fill('Oslo');
    await page.getByRole('button', { name: 'Add item' }).click();
    await field('item').fill('bolt');
    await field('Kind of payment').selectOption('Invoice');
    await field('days').fill('30');
    await see(page.getByRole('textbox', { name: 'Raw JSON' })).toContainText('"days": 30');
    await field('days').press('Control+Enter');
    await see(result()).toContainText('Succeeded');
    expect((await lastCall()).arguments).toEqual({
      customer: 'Ada',
      size: 'medium',
      address: { city: 'Oslo' },
      lines: [{ item: 'bolt', count: 1 }],
      payment: { days: 30 },
    });
  });

  test('raw JSON fills the form, is never sent broken, and may break the schema on purpose', async () => {
    await runTool(page, 'everything_get_sum', { a: 2, b: 'three' });
    await see(field('a')).toHaveValue('2');
    await press(page, 'Run anyway');
    await see(result()).toContainText('Failed');
    await page.getByRole('textbox', { name: 'Raw JSON' }).fill('{"a": 2,');
    await press(page, 'Run');
    await see(page.getByText('The raw JSON does not parse.')).toBeVisible();
    await see(page.getByRole('button', { name: 'Run anyway' })).toBeHidden();
  });

  test('renders Markdown, JSON, audio, images and resource links', async () => {
    await runTool(page, 'shop_report');
    await see(result().getByRole('cell', { name: 'Bolts' })).toBeVisible();
    await see(result().getByRole('group', { name: 'JSON' })).toContainText('nuts: 2');
    await see(result().locator('audio')).toHaveJSProperty('duration', 0.1);
    await expectAccessible(page);
    await result().getByRole('radio', { name: 'Raw' }).click();
    await see(result()).toContainText('mimeType: "audio/wav"');

    await runTool(page, 'everything_get_tiny_image');
    await see(result().locator('img')).toHaveJSProperty('naturalWidth', 20);
    await runTool(page, 'everything_get_resource_links');
    await press(page, 'Read Text Resource 2');
    await see(result()).toContainText('Resource 2: This is a plaintext resource');
  });

  test('shows progress and log messages, goes on while another screen is open, and cancels', async () => {
    await runTool(page, 'shop_wait');
    await see(result()).toContainText('Drying2 of 5');
    await see(result()).toContainText('warningThe glue is old.');
    await goTo(page, '/activity');
    await see(page.getByRole('button', { name: '1 running' })).toBeVisible();
    await page.goBack();
    await press(page, 'Cancel');
    await see(result()).toContainText('Cancelled');
    await expect.poll(async () => textOf(await callTool(hub, 'shop_cancellations'))).toBe('1');
  });

  test('runs two requests at once and no more, which leaves the page connections to the hub', async () => {
    await runTool(page, 'shop_wait');
    await runTool(page, 'everything_trigger_long_running_operation', { duration: 600, steps: 1 });
    await openTool(page, 'shop_report');
    await see(page.getByRole('button', { name: 'Run', exact: true })).toBeDisabled();
    await press(page, 'Cancel them');
    await see(page.getByRole('button', { name: 'Run', exact: true })).toBeEnabled();
  });

  test('the copied command makes the same call', async () => {
    const given = { text: 'it\'s "$(echo hi)" `x` \\ !! é\nline', json: true, save: [1, null] };
    await openTool(page, 'shop_repeat');
    await page.getByRole('textbox', { name: 'Raw JSON' }).fill(JSON.stringify(given));
    expect(JSON.parse(await runCopiedCommand())).toEqual(given);
    expect(await lastCall()).toMatchObject({ client: 'cli', tool: 'shop_repeat', arguments: given });
  });

  test('saves a request, runs it again, and deletes it', async () => {
    await openTool(page, 'everything_echo');
    await field('message').fill('kept');
    await press(page, 'Save');
    await field('Name').fill('50% & more');
    await field('Name').press('Enter');
    await tab('Saved');
    await page.getByRole('link', { name: '50% & more' }).click();
    await press(page, 'Run');
    await see(result()).toContainText('Echo: kept');
    await press(page, 'Delete');
    await page.getByRole('alertdialog').getByRole('button', { name: 'Delete' }).click();
    await see(page.getByRole('heading', { name: 'No saved requests' })).toBeVisible();
    expect(await hub.api.inspector.saved.query()).toEqual([]);
  });

  test('completes a prompt’s arguments, given the others, and gets it', async () => {
    await tab('Prompts');
    await page.getByRole('link', { name: 'everything_completable_prompt' }).click();
    await field('department').fill('Sales');
    await field('name').fill('E');
    await see(page.locator('datalist option[value=Eve]')).toBeAttached();
    await field('name').fill('Eve');
    await press(page, 'Get');
    await see(result()).toContainText('Please promote Eve to the head of the Sales team.');
    expect(await runCopiedCommand()).toContain('Please promote Eve');
  });

  test('reads a template, and follows several subscriptions from any tab', async () => {
    await goTo(page, '/inspector/resources');
    await page.getByRole('link', { name: 'Dynamic Text Resource' }).click();
    await field('resourceId').fill('7');
    await see(page.locator('datalist option[value="7"]')).toBeAttached();
    await press(page, 'Read');
    await see(result()).toContainText('Resource 7: This is a plaintext resource');
    await press(page, 'Subscribe');
    await page.getByRole('link', { name: 'startup.md', exact: true }).click();
    await press(page, 'Subscribe');
    await see(page.getByRole('img', { name: 'Subscribed' })).toHaveCount(2);

    await runTool(page, 'everything_toggle_subscriber_updates');
    await see(result()).toContainText('Started');
    await callTool(hub, 'everything_toggle_subscriber_updates');
    await goTo(page, '/inspector/resources');
    for (const name of ['text/7', 'startup.md']) {
      await page.getByRole('link', { name, exact: true }).click();
      await see(page.getByText(/\d+ updates?, last at/)).toBeVisible();
      await press(page, 'Unsubscribe');
    }
    await see(page.getByRole('img', { name: 'Subscribed' })).toHaveCount(0);
    const sent = async () => (await Array.fromAsync(await hub.api.inspector.traffic.query({ follow: false }))).flat();
    await expect
      .poll(async () => (await sent()).filter(({ text }) => text.includes('"resources/unsubscribe"')))
      .toHaveLength(2);
  });

  test('shows each client’s and server’s raw messages, live, with their answers', async () => {
    await tab('Protocol');
    await page.getByRole('searchbox').fill('marco');
    await using client = await handshakeClient(hub, 'cursor');
    await client.callTool({ name: 'everything_echo', arguments: { message: 'marco' } });
    await see(page.locator('tbody tr')).toContainText([
      /Resulttools\/call.*to client cursor/,
      /Resulttools\/call.*from server everything/,
      /Requesttools\/callecho.*to server everything/,
      /Requesttools\/calleverything_echo.*from client cursor/,
    ]);
    await field('Server or client').selectOption('Client cursor');
    await field('Kind').selectOption('Request');
    await page.getByRole('link', { name: 'tools/call' }).click();
    await see(page.getByRole('group', { name: 'its answer' })).toContainText('Echo: marco');
    await expectAccessible(page);
  });

  describe('a server’s question', () => {
    const ask = async (method: string, params: object) =>
      JSON.parse(textOf(await callTool(hub, 'shop_ask', { method, params })));

    test('is answered in a form, which is checked first', async () => {
      await runTool(page, 'everything_trigger_elicitation_request');
      await press(page, 'Send answer');
      await see(dialog().getByText('Required.')).toBeVisible();
      await field('String').fill('Ada');
      await expectAccessible(page);
      await press(page, 'Send answer');
      await see(result()).toContainText('Name: Ada');
    });

    test('can come from a task, which is followed to its end', async () => {
      await runTool(page, 'everything_simulate_research_query', { topic: 'python', ambiguous: true });
      await dialog().getByRole('combobox').selectOption({ index: 1 });
      await press(page, 'Send answer');
      await see(result().getByRole('heading', { name: /Research Report: python \(\w+\)/ })).toBeVisible();
    });

    test('can be declined or dismissed, on any screen', async () => {
      await goTo(page, '/servers');
      const question = { message: 'Go on?', requestedSchema: { type: 'object', properties: {} } };
      const declined = ask('elicitation/create', question);
      await press(page, 'Decline');
      expect(await declined).toEqual({ action: 'decline' });
      await see(dialog()).toBeHidden();
      const dismissed = ask('elicitation/create', question);
      await dialog().press('Escape');
      expect(await dismissed).toEqual({ action: 'cancel' });
    });

    test('opens a page only at a press', async () => {
      const url = `${hub.url}/consent?step=1`;
      await page.context().route(url, (route) => route.fulfill({ body: 'Consent' }));
      await runTool(page, 'everything_trigger_url_elicitation', { url });
      await see(dialog()).toContainText(url);
      expect(page.context().pages()).toHaveLength(1);
      const opening = page.context().waitForEvent('page');
      await dialog().getByRole('link', { name: 'Open in browser' }).click();
      await see(await opening).toHaveURL(url);
      await (await opening).close();
      await see(result()).toContainText('User completed the URL elicitation');
    });

    test('for a model is answered by hand, with text or a tool call', async () => {
      await runTool(page, 'everything_trigger_sampling_request', { prompt: 'Name a colour' });
      await see(dialog()).toContainText('Name a colour');
      await field('Your reply').fill('Teal');
      await expectAccessible(page);
      await press(page, 'Send reply');
      await see(result()).toContainText('"text": "Teal"');

      const tools = [{ name: 'weigh', inputSchema: { type: 'object', properties: { grams: { type: 'number' } } } }];
      const reply = ask('sampling/createMessage', { messages: [], maxTokens: 10, tools });
      await field('Reply with').selectOption('A call of weigh');
      await field('grams').fill('12');
      await press(page, 'Send reply');
      expect(await reply).toMatchObject({ stopReason: 'toolUse', content: [{ name: 'weigh', input: { grams: 12 } }] });
    });
  });
});
