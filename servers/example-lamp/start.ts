import { z } from 'zod';
import { type DeviceContext, defineDeviceTool, listDevices } from '../kit/device-tools.ts';
import { startFamily } from '../kit/family.ts';
import type { Fleet } from '../kit/fleet.ts';
import type { StartService } from '../kit/service.ts';
import { Lamp } from './lamp.ts';

const dim = defineDeviceTool({
  name: 'dim',
  title: 'Dim',
  description: "Set a lamp's brightness.",
  input: { percent: z.int().min(0).max(100).describe('From 0, which is off, to 100.') },
  output: z.object({ percent: z.number() }),
  annotations: { idempotentHint: true },
  run: ({ percent }, { device, signal }: DeviceContext<Lamp>) => device.ask(signal, percent),
});

export const start: StartService<{ fleet: Fleet<Lamp> }> = (config) =>
  startFamily(config, { tools: [dim, listDevices], createDevice: (device) => new Lamp(device) });
