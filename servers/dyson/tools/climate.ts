import type { FamilyTool } from '../../kit/device-tools.ts';
import { refused } from '../driver/command-failures.ts';
import type { Purifier } from '../driver/purifier.ts';
import { HEAT_LIMITS_C, HUMIDITY_TARGETS } from '../protocol/limits.ts';
import { between, defineCommand, oneOf, TURNS_ON } from './command.ts';
import { stopHeating } from './stop-heating.ts';

export const climateTools: FamilyTool<Purifier>[] = [
  defineCommand({
    name: 'start_heating',
    title: 'Start heating',
    description:
      'Turn a Dyson purifier on and heat the room to a temperature, or change that target. ' +
      'This starts a real heater, which runs until stop_heating or turn_off. Use it only when the person asks for heat.',
    input: {
      target_celsius: between(HEAT_LIMITS_C.lowest, HEAT_LIMITS_C.highest).describe(
        'The room temperature to reach. Convert from Fahrenheit first.',
      ),
    },
    feature: 'heating',
    reports: ['heatTargetC'],
    neverRemembered: true,
    onlyOnce: true,
    run: ({ target_celsius: targetC }, { device, signal }) =>
      device.commander.untilStopped(signal, async ({ look, apply }) => {
        if ((await look()).tilted)
          throw refused('TIPPED_OVER', `${device.config.name} has tipped over.`, 'Stand it upright, then try again.');
        return apply({ set: 'heat', targetC });
      }),
  }),
  stopHeating,
  defineCommand({
    name: 'start_humidifying',
    title: 'Start humidifying',
    description: `Have a Dyson purifier add moisture to dry air, or change its humidity target. ${TURNS_ON}`,
    input: {
      target_percent: oneOf(...HUMIDITY_TARGETS)
        .optional()
        .describe('The relative humidity to reach. Leave it out to let the purifier choose.'),
    },
    feature: 'humidifying',
    reports: ['humidify', 'humidifyAuto', 'humidityTarget', 'autoHumidityTarget'],
    run: ({ target_percent: target }, { device, signal }) =>
      device.commander.apply({ set: 'humidity', target: target ?? 'auto' }, signal),
  }),
  defineCommand({
    name: 'stop_humidifying',
    title: 'Stop humidifying',
    description: 'Stop a Dyson purifier adding moisture. The fan keeps running.',
    input: {},
    feature: 'humidifying',
    reports: ['humidify'],
    run: (_args, { device, signal }) => device.commander.apply({ set: 'humidity', target: 'off' }, signal),
  }),
];
