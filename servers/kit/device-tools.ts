import { z } from 'zod';
import { UserError } from './errors.ts';
import type { Device, Fleet } from './fleet.ts';
import type { Verdict } from './manifest.ts';
import type { CallContext } from './results.ts';
import { defineTool, type Tool, type ToolDefinition } from './tool.ts';

export type FamilyTool<D extends Device> = Tool<{ fleet: Fleet<D> }>;

export interface DeviceContext<D extends Device> extends CallContext {
  device: D;
}

interface DeviceToolDefinition<Input extends z.ZodRawShape, Output extends z.ZodObject, D extends Device>
  extends ToolDefinition<Input, Output, DeviceContext<D>> {
  /** For motion and heat: with several devices paired, one must be named in this very call. */
  neverRemembered?: true;
  /** The tool is listed only while this holds for some device. The handler still checks the one that it gets. */
  offeredFor?(device: D): boolean;
}

const NAMED = 'A name from list_devices, in any letter case.';
const nameOrRemembered = z
  .string()
  .optional()
  .describe(`${NAMED} Leave it out for the only device, or the one last named.`);
const nameOrOnly = z.string().optional().describe(`${NAMED} Leave it out only if there is just one device.`);

const simulated = z.boolean().describe('True for a simulated device: no real hardware is involved.');

/** A tool that acts on one device. It gains the `device_name` argument, and its result names the device. */
export function defineDeviceTool<Input extends z.ZodRawShape, Output extends z.ZodObject, D extends Device>(
  definition: DeviceToolDefinition<Input, Output, D>,
): FamilyTool<D> {
  const { neverRemembered, offeredFor } = definition;
  const tool = defineTool<z.ZodRawShape, z.ZodObject, { fleet: Fleet<D> }>({
    ...definition,
    input: { ...definition.input, device_name: neverRemembered ? nameOrOnly : nameOrRemembered },
    output: z.object({ device: z.string().describe('The name of the device.'), simulated, ...definition.output.shape }),
    async check({ device_name: name, ...args }, { fleet, ...context }): Promise<Verdict> {
      const device = fleet.pick(name as string | undefined, context.client, { remembered: !neverRemembered });
      await definition.check?.(args as z.output<z.ZodObject<Input>>, { ...context, device });
      // What an offline device can do may not be known.
      if (offeredFor && device.state().online && !offeredFor(device)) {
        const able = fleet.devices.filter(offeredFor).map(({ config }) => JSON.stringify(config.name));
        const nextStep = able.length > 0 ? `Set device_name to one of: ${able.join(', ')}.` : 'Use another tool.';
        throw new UserError('UNSUPPORTED', `${device.config.name} has no such feature.`, nextStep);
      }
      return { deviceId: device.config.id };
    },
    async run({ device_name: name, ...args }, { fleet, ...context }) {
      const device = fleet.pick(name as string | undefined, context.client, { remembered: !neverRemembered });
      const result = await definition.run(args as z.output<z.ZodObject<Input>>, { ...context, device });
      return { device: device.config.name, simulated: device.config.simulated, ...result };
    },
  });
  return offeredFor ? { ...tool, isOffered: ({ fleet }) => fleet.devices.some(offeredFor) } : tool;
}

const ListedDevice = z.object({
  name: z.string().describe('What to pass as device_name.'),
  id: z.string(),
  model: z.string(),
  host: z.string(),
  simulated,
  online: z.boolean(),
  lastSeen: z.string().nullable().describe('When the device last answered, in ISO 8601.'),
  problem: z.string().nullable().describe('Why the device is offline, and what to try.'),
  summary: z.string(),
});

export const listDevices = defineTool({
  name: 'list_devices',
  title: 'List devices',
  description:
    'List the paired devices, with whether each is online and what it is doing. Use it to find a name for device_name.',
  input: {},
  output: z.object({ devices: z.array(ListedDevice) }),
  annotations: { readOnlyHint: true },
  async run(_args, { fleet }: { fleet: Pick<Fleet<Device>, 'devices'> }) {
    await Promise.all(fleet.devices.map((device) => device.started()));
    return { devices: fleet.devices.map(listed) };
  },
});

function listed(device: Device): z.input<typeof ListedDevice> {
  const { name, id, model, host, simulated } = device.config;
  const { online, lastSeen, problem, summary } = device.state();
  return { name, id, model, host, simulated, online, lastSeen, problem, summary };
}
