import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, closeBrowser, expectAccessible, openWindow, type WindowPage } from '../support/browser.ts';
import { TestHub } from '../support/hub.ts';
import { ScriptedProvider } from './scripted-provider.ts';
import { call, keyOf, textsOf } from './support.ts';

/** One for each wire format. Groq and any compatible address speak the one that Ollama does. */
const KINDS = ['ollama', 'openai', 'anthropic', 'gemini'];

const near = (point: number[]) => point.map((metres) => expect.closeTo(metres, 2));
const lastResult = (heard) => JSON.parse(textsOf(heard, 'result').at(-1));

describe.skipIf(!CHROMIUM)('the Assistant screen', () => {
  let hub: TestHub;
  let provider: ScriptedProvider;
  let page: WindowPage;
  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const log = () => page.getByRole('log');
  const say = async (text: string) => {
    await page.getByRole('textbox', { name: 'Message' }).fill(text);
    await button('Send').click();
  };

  async function callTool(name: string, given = {}) {
    const request = { client: 'cli', method: 'tools/call', params: { name, arguments: given } };
    for await (const { result } of await hub.api.inspector.request.mutate(request))
      if (result) return result.structuredContent ?? expect.fail(result.content[0].text);
  }

  beforeAll(async () => {
    provider = await ScriptedProvider.start();
    hub = await TestHub.start({ env: { OLLAMA_HOST: provider.url } });
    await hub.api.devices.pairSimulated.mutate({ kind: 'dyson', name: 'Bedroom' });
    await hub.api.devices.pairSimulated.mutate({ kind: 'niryo', name: 'Arm', settings: { timeScale: 1_000_000 } });
    await hub.api.rules.save.mutate({ id: '', kind: 'permit', tools: 'robot_*', client: 'cli', action: 'allow' });
    page = await openWindow(hub, '/assistant');
  });
  afterAll(async () => {
    await closeBrowser();
    provider.close();
    await hub.dispose();
  });

  test('finds Ollama, and adds providers after saying what is sent to them', async () => {
    await button('Find Ollama').click();
    await page.getByText('on this computer.').waitFor();
    await button('Providers').click();
    for (const kind of KINDS.slice(1)) {
      await button('Add a provider').click();
      await page.getByLabel('Kind').selectOption(kind);
      await page.getByText(/^Sent to .*: your messages/).waitFor();
      await page.getByLabel('Base URL').fill(provider.url);
      await page.getByLabel('API key').fill(keyOf(kind));
      await button('List its models').click();
      await page.getByRole('combobox', { name: 'Model' }).selectOption('small');
      await button('Add').click();
      await button(`Edit ${kind}`).waitFor();
    }
    expect(await page.content()).not.toContain('key-of-');
    await button('Close').click();
  });

  describe.each(KINDS.map((kind, index) => ({ kind, index })))('with $kind', ({ kind, index }) => {
    test('"make it quieter and check the air" changes the purifier', async () => {
      await callTool('dyson_set_speed', { speed: 8 });
      await button(/^Model:/).click();
      await page.getByRole('menuitem', { name: `at ${kind}` }).click();
      await page.getByRole('menu').waitFor({ state: 'detached' });
      await expect.poll(() => providerInUse(index)).toBe(kind);
      provider.play(
        {
          text: 'Turning it down.',
          calls: [call('dyson_set_speed', { speed: index + 1 }), call('dyson_get_air_quality')],
        },
        (heard) => ({ text: `The air in the **${lastResult(heard).device}** is checked by ${kind}.` }),
      );
      await say('make it quieter and check the air');
      await log().getByText(`The air in the Bedroom is checked by ${kind}.`).waitFor();
      expect(await callTool('dyson_get_status')).toMatchObject({ speed: index + 1 });
      expect(await page.getByRole('region', { name: 'Call to dyson_set_speed' }).last().innerText()).toMatch(
        new RegExp(`speed: ${index + 1}.*Succeeded.*Bedroom`, 's'),
      );
    });

    test('a pick-and-place waits for approval in the chat, and then moves the arm', async () => {
      const squareAt = async () => {
        await callTool('robot_move2observation_pose');
        const [{ position }] = (await callTool('robot_get_detected_objects', { label: 'red square' })).objects;
        return Object.values(position);
      };
      const place = [0.26, index % 2 ? 0.03 : 0.08];
      const pick = await squareAt();
      const move = { object_name: 'red square', pick_coordinate: pick, place_coordinate: place };
      provider.play({ calls: [call('robot_pick_place_object', move)] }, { text: `Moved by ${kind}.` });
      await say('move the red square');
      const waiting = log().getByRole('region', { name: 'Waiting for your approval' });
      await waiting.getByText('assistant wants to call robot_pick_place_object').waitFor();
      expect(await squareAt()).toEqual(near(pick));
      expect(await button('Approve once').count()).toBe(1);
      if (index === 0) await expectAccessible(page);

      await waiting.getByRole('button', { name: 'Approve once' }).click();
      await log().getByText(`Moved by ${kind}.`).waitFor();
      expect(await squareAt()).toEqual(near(place));
    });
  });

  /** The first choice is for new conversations, and the others are made in the middle of one. */
  async function providerInUse(index: number) {
    if (index === 0) return (await hub.api.assistant.defaults.query()).provider;
    return (await hub.api.assistant.get.query({ id: page.url().split('/').at(-1) })).setup.provider;
  }

  test("takes a server's prompt, settings and a choice of servers", async () => {
    await page.getByRole('link', { name: 'New conversation' }).click();
    await button('All servers').click();
    await page.getByRole('checkbox', { name: 'robot' }).click();
    await button('Save').click();
    await button('Model settings').click();
    await page.getByLabel('System prompt').fill('Answer in Welsh.');
    await page.getByLabel('Temperature').fill('0,5');
    await button('Save').click();
    await button('Attach a prompt or resource').click();
    await page.getByRole('searchbox').fill('bedroom');
    await page.getByRole('dialog').getByRole('listitem').first().click();
    provider.play({ text: 'Iawn.' });
    await say('Summarise it.');
    await log().getByText('Iawn.').waitFor();
    const [{ system, tools, body, items }] = provider.heard;
    expect(system).toMatch(/^Answer in Welsh\./);
    expect(body).toContain('"temperature":0.5');
    expect(new Set(tools.map((name) => name.split('_')[0]))).toEqual(new Set(['dyson', 'automation']));
    expect(items[0].text).toMatch(/^Attached resource .*Summarise it\.$/s);
    await page.getByText('120 tokens in, 30 out').waitFor();
  });

  test("streams a model's words as text, outlives a reload, stops, and explains a failure", async () => {
    const text = `<img src=x onerror="alert(1)"> ![leak](${provider.url}/leak) and so on `;
    provider.play({ text, until: new Promise(() => {}) }, { status: 429 }, { text: 'At last.' });
    await say('Tell me a story.');
    await log().getByText('<img src=x').waitFor();
    await page.reload();
    await log().getByText('and so on').waitFor();
    expect(await log().locator('img').count()).toBe(0);
    await button('Stop').click();
    await button('Continue').click();
    await log().getByRole('alert').getByText('is limiting requests').waitFor();
    await button('Try again').click();
    await log().getByText('At last.').waitFor();
    expect(page.problems).toEqual([]);
  });
});
