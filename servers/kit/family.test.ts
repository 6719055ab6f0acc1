import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ToolListChangedNotificationSchema } from '@modelcontextprotocol/sdk/types.js';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { defineDeviceTool } from './device-tools.ts';
import { Failure } from './failure.ts';
import { startFamily } from './family.ts';
import { definePrompt } from './prompt.ts';
import { StepList } from './steps.ts';
import { connect } from './testing/connect.ts';

const common = { title: 'Title', description: 'Description.', annotations: {}, input: {}, output: z.object({}) };
const tools = [
  defineDeviceTool({ ...common, name: 'look', run: () => ({}) }),
  defineDeviceTool({ ...common, name: 'steam', offeredFor: (kettle) => kettle.canSteam, run: () => ({}) }),
  defineDeviceTool({
    ...common,
    name: 'boil',
    input: { cups: z.int().default(1) },
    output: z.object({ steps: StepList }),
    onlyOnce: true,
    neverRemembered: true,
    async run(_args, { device, steps, attach }) {
      steps.total = 2;
      await steps.run('fill', device.fill);
      await steps.run('heat', device.heat);
      attach({ type: 'image', mimeType: 'image/png', data: 'AAAA' });
      return { steps: steps.done };
    },
  }),
];
const prompts = [
  definePrompt({
    ...common,
    name: 'tea',
    input: { leaf: z.string().describe('Which tea.'), milk: z.string().default('no') },
    text: ({ leaf, milk }) => `Brew ${leaf} with ${milk} milk.`,
  }),
];

async function kitchen(names = ['Hall'], dataFolder = undefined) {
  const kettle = { fill: vi.fn(), heat: vi.fn(), canSteam: false };
  const createDevice = (config) =>
    Object.assign(Object.create(kettle), {
      config,
      start: (onChange) => Object.assign(kettle, { onChange }),
      started: async () => {},
      stop: async () => {},
      state: () => ({ online: true }),
    });
  const devices = names.map((name) => ({ id: name, name, host: '127.0.0.1', port: 1 }));
  const start = (config) => startFamily(config, { tools, prompts, createDevice });
  return Object.assign(await connect({ kind: 'kettle' }, start, { devices, dataFolder }), { kettle });
}

const scalded = (retrySafe) => new Failure({ code: 'SCALD', reason: 'Too hot.', nextStep: 'Wait.', retrySafe });

test('a tool with steps reports progress, returns them, and may attach an image', async () => {
  await using server = await kitchen();
  const onprogress = vi.fn();
  server.kettle.heat.mockImplementation(() => expect.poll(() => onprogress.mock.calls.length).toBe(2));
  const { structuredContent, content } = await server.result('boil', {}, { onprogress });
  expect(structuredContent.steps.map(({ name }) => name)).toEqual(['fill', 'heat']);
  expect(content.map(({ type }) => type)).toEqual(['text', 'image']);
  expect(onprogress).toHaveBeenLastCalledWith({ progress: 1, total: 2, message: 'heat' });
});

test('a failure midway names the steps', async () => {
  await using server = await kitchen();
  server.kettle.heat.mockRejectedValue(scalded(false));
  expect(await server.refusal('boil')).toContain('SCALD: Too hot.\nSteps done: fill.\nNot finished: heat.\nNext step');
});

test('no step begins after a cancel', async () => {
  await using server = await kitchen();
  const controller = new AbortController();
  const filled = Promise.withResolvers();
  server.kettle.fill.mockImplementation(() => {
    controller.abort();
    return filled.promise;
  });
  await expect(server.call('boil', {}, { signal: controller.signal })).rejects.toThrow();
  await server.call('look');
  filled.resolve();
  await server.call('look');
  expect(server.kettle.heat).not.toHaveBeenCalled();
});

test('a repeated key acts once: at the same time, later, and after a restart', async () => {
  await using server = await kitchen();
  const args = { cups: 2, idempotency_key: 'a' };
  const [first, second] = await Promise.all([server.call('boil', args), server.call('boil', args)]);
  await using restarted = await kitchen(['Hall'], server.dataFolder);
  expect([second, await restarted.call('boil', { idempotency_key: 'a', cups: 2 })]).toEqual([first, first]);
  expect(await server.refusal('boil', { ...args, cups: 3 })).toMatch(/^KEY_REUSED/);
  expect([server.kettle.heat.mock.calls.length, restarted.kettle.heat.mock.calls.length]).toEqual([1, 0]);
  await server.call('boil', args, { client: 'another' });
  expect(server.kettle.heat).toHaveBeenCalledTimes(2);
});

test('a key is free again only after a failure that is safe to retry', async () => {
  await using server = await kitchen();
  server.kettle.fill.mockRejectedValueOnce(scalded(true)).mockRejectedValueOnce(scalded(false));
  for (const safe of ['yes', 'no', 'no'])
    expect(await server.refusal('boil', { idempotency_key: 'a' })).toContain(`Safe to retry: ${safe}`);
  expect(server.kettle.fill).toHaveBeenCalledTimes(2);
});

test('a key whose call a crash cut short is not acted on again', async () => {
  await using crashed = await kitchen();
  crashed.kettle.heat.mockReturnValue(new Promise(() => {}));
  crashed.call('boil', { idempotency_key: 'a' }).catch(() => {});
  await expect.poll(() => crashed.kettle.heat).toHaveBeenCalled();
  await using restarted = await kitchen(['Hall'], crashed.dataFolder);
  expect(await restarted.refusal('boil', { idempotency_key: 'a' })).toMatch(/^OUTCOME_UNKNOWN/);
});

test('a damaged record of keys is named and kept, and nothing is done', async () => {
  await using server = await kitchen();
  const file = join(server.dataFolder, 'first-results.json');
  writeFileSync(file, '{"calls": [');
  expect(await server.refusal('boil', { idempotency_key: 'a' })).toMatch(/^FILE_DAMAGED: .*first-results\.json/);
  expect(readFileSync(file, 'utf8')).toBe('{"calls": [');
  expect(server.kettle.fill).not.toHaveBeenCalled();
});

test('heat never goes to a remembered device', async () => {
  await using server = await kitchen(['Hall', 'Attic']);
  await server.call('look', { device_name: 'attic' });
  expect(await server.call('look')).toMatchObject({ device: 'Attic' });
  expect(await server.refusal('boil')).toMatch(/^AMBIGUOUS_TARGET/);
});

test('a tool joins the list when a device turns out to have its feature', async () => {
  await using server = await kitchen();
  const names = async () => (await server.client.listTools()).tools.map(({ name }) => name);
  const told = vi.fn();
  server.client.setNotificationHandler(ToolListChangedNotificationSchema, told);
  expect(await names()).toEqual(['look', 'boil']);
  server.kettle.canSteam = true;
  server.kettle.onChange();
  await expect.poll(() => told).toHaveBeenCalledOnce();
  expect(await names()).toContain('steam');
});

test('a prompt lists its arguments, takes a blank as left out, and names one that is missing', async () => {
  await using server = await kitchen();
  expect((await server.client.listPrompts()).prompts[0].arguments).toEqual([
    { name: 'leaf', description: 'Which tea.', required: true },
    { name: 'milk', required: false },
  ]);
  const { messages } = await server.client.getPrompt({ name: 'tea', arguments: { leaf: 'sencha', milk: '' } });
  expect(messages[0].content.text).toBe('Brew sencha with no milk.');
  await expect(server.client.getPrompt({ name: 'tea' })).rejects.toThrow('leaf');
});
