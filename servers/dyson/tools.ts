import { z } from 'zod';
import { type DeviceContext, defineDeviceTool, type FamilyTool, listDevices } from '../kit/device-tools.ts';
import type { Purifier } from './driver/purifier.ts';
import { AirQuality } from './protocol/air-quality.ts';
import { Status } from './protocol/status.ts';

type Context = DeviceContext<Purifier>;

const Outcome = z.object({
  note: z.string().optional().describe('Something else that the command did. Pass it on to the person.'),
  heatTurnedOff: z.boolean().describe('True when heat mode had been left on, and was turned off with this command.'),
  ...Status.shape,
});

const NO_HEAT = 'If it was off with heat mode left on, heat is turned off too.';

const turnOn = defineDeviceTool({
  name: 'turn_on',
  title: 'Turn on',
  description: `Turn a Dyson purifier on, at the speed or in the auto mode that it last had. ${NO_HEAT}`,
  input: {},
  output: Outcome,
  annotations: { idempotentHint: true },
  run: (_args, { device, signal }: Context) => device.apply({ power: true }, signal),
});

const turnOff = defineDeviceTool({
  name: 'turn_off',
  title: 'Turn off',
  description: 'Turn a Dyson purifier off. It stays on the network, so turn_on can start it again.',
  input: {},
  output: Outcome,
  annotations: { idempotentHint: true },
  run: (_args, { device, signal }: Context) => device.apply({ power: false }, signal),
});

const setSpeed = defineDeviceTool({
  name: 'set_speed',
  title: 'Set fan speed',
  description: `Set a Dyson purifier's fan to a fixed speed. This turns it on and leaves auto mode. ${NO_HEAT}`,
  input: {
    speed: z
      .int('must be a whole number from 1 to 10')
      .min(1)
      .max(10)
      .describe('From 1, the quietest, to 10, the strongest. To stop the fan, use turn_off.'),
  },
  output: Outcome,
  annotations: { idempotentHint: true },
  run: ({ speed }, { device, signal }: Context) => device.apply({ power: true, speed }, signal),
});

const getStatus = defineDeviceTool({
  name: 'get_status',
  title: 'Get status',
  description:
    'Ask a Dyson purifier what it is doing now: power, speed, modes, oscillation, heating and filter life. ' +
    'A field is null when the model does not report it. For pollution and temperature, use get_air_quality.',
  input: {},
  output: Status,
  annotations: { readOnlyHint: true },
  run: (_args, { device }: Context) => device.readStatus(),
});

const getAirQuality = defineDeviceTool({
  name: 'get_air_quality',
  title: 'Get air quality',
  description:
    "Take fresh readings from a Dyson purifier's sensors: particles, gases, temperature and humidity. " +
    'Use it for any question about the air in the room. A missing reading is null, and "reasons" says why.',
  input: {},
  output: AirQuality,
  annotations: { readOnlyHint: true },
  run: (_args, { device }: Context) => device.readAirQuality(),
});

export const tools: FamilyTool<Purifier>[] = [turnOn, turnOff, setSpeed, getStatus, getAirQuality, listDevices];
