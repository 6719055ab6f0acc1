import { z } from 'zod';
import type { FamilyTool } from '../../kit/device-tools.ts';
import { Failure } from '../../kit/failure.ts';
import type { Fleet } from '../../kit/fleet.ts';
import type { CallContext } from '../../kit/results.ts';
import { defineTool } from '../../kit/tool.ts';
import { refused, unsupported } from '../driver/command-failures.ts';
import type { Purifier } from '../driver/purifier.ts';
import { CommandResult, reported } from './command.ts';

type FleetContext = { fleet: Fleet<Purifier> } & CallContext;

const Stopped = CommandResult.extend({
  device: z.string().describe('The name of the device.'),
  simulated: z.boolean().describe('True for a simulated device: no real hardware is involved.'),
});

const tool = defineTool({
  name: 'stop_heating',
  title: 'Stop heating',
  description: "Turn a Dyson purifier's heater off, ahead of any commands that are waiting. The fan keeps running.",
  input: {
    device_name: z.string().nullish().describe('A name from list_devices. Leave it out to stop every heater.'),
  },
  output: Stopped.partial().extend({
    stopped: z
      .array(Stopped.pick({ device: true, simulated: true, summary: true }))
      .describe('The units whose heat is now off. The other fields are given when there is just one.'),
  }),
  annotations: { idempotentHint: true },
  check({ device_name: name }, context: FleetContext) {
    const [heater] = heatersFor(name, context);
    return { deviceId: name?.trim() ? heater?.config.id : undefined };
  },
  async run({ device_name: name }, context: FleetContext) {
    const outcomes = await Promise.allSettled(heatersFor(name, context).map(stop));
    const stopped = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []));
    const errors = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? outcome.reason : []));
    // A unit that had never answered may turn out to have no heater.
    const failures = errors.filter(({ code }) => code !== 'UNSUPPORTED');
    const first = failures[0] ?? (stopped.length === 0 && errors[0]);
    if (!first) return { ...(stopped.length === 1 && stopped[0]), stopped };
    if (!(first instanceof Failure) || failures.length === 0) throw first;
    const reasons = [...failures.map(({ reason }) => reason), ...stopped.map(({ device }) => `${device} has stopped.`)];
    throw new Failure({ ...first, reason: reasons.join(' ') });
  },
});

export const stopHeating: FamilyTool<Purifier> = {
  ...tool,
  isOffered: ({ fleet }) => fleet.devices.some(({ features }) => features?.includes('heating')),
};

function heatersFor(name: string | null | undefined, { fleet, client }: FleetContext): Purifier[] {
  if (name?.trim() || fleet.devices.length < 2) {
    const device = fleet.pick(name ?? undefined, client);
    if (!mayHeat(device)) throw unsupported(device.config.name, 'heating', device.features ?? []);
    return [device];
  }
  const heaters = fleet.devices.filter(mayHeat);
  if (heaters.length === 0) throw refused('UNSUPPORTED', 'No paired purifier has a heater.', 'Use another tool.');
  return heaters;
}

function mayHeat({ features }: Purifier): boolean {
  return features?.includes('heating') ?? true;
}

async function stop({ commander, config }: Purifier): Promise<z.input<typeof Stopped>> {
  const outcome = reported(await commander.stopHeating());
  return { ...outcome, device: config.name, simulated: config.simulated };
}
