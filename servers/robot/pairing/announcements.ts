import type { DeviceKind } from '../../kit/device-kind.ts';
import { NIRYO_PORT, ROSBRIDGE_PORT } from '../settings.ts';

/** Neither arm announces a service of its own, so each is known by the name of the computer that drives it. */
const SERVICE_TYPES = ['workstation', 'ssh'];
/** A Niryo leaves the factory with a host name of its own, by which it can be followed to a new address. */
const UNIQUE_HOST = /^(ned2|ned3pro)-[a-z\d-]+/i;

function byHostName(pattern: RegExp, port: number, modelOf: (word: string) => string): DeviceKind['discovery'] {
  return {
    serviceTypes: SERVICE_TYPES,
    identify(instanceName, hostName = '') {
      const isSimulated = /-sim-\d+$/.test(instanceName);
      const match = pattern.exec(instanceName) ?? (isSimulated ? null : pattern.exec(hostName));
      const word = match?.[1];
      if (!word) return undefined;
      const id = UNIQUE_HOST.exec(match.input)?.[0].toLowerCase();
      return {
        model: modelOf(word.toLowerCase()),
        settings: {},
        ...(isSimulated ? { simulated: true } : { id, port }),
      };
    },
  };
}

const NIRYO_TITLES = new Map([
  ['one', 'Niryo One'],
  ['ned', 'Niryo Ned'],
  ['ned2', 'Niryo Ned2'],
  ['ned3pro', 'Niryo Ned3 Pro'],
]);

export function niryoTitle(model: string): string {
  return NIRYO_TITLES.get(model) ?? `Niryo ${JSON.stringify(model)}`;
}

export const niryoDiscovery = byHostName(/^(ned2|ned3pro)-/i, NIRYO_PORT, niryoTitle);
export const widowxDiscovery = byHostName(/(wx250|widowx|interbotix)/i, ROSBRIDGE_PORT, () => 'WidowX');
