import { z } from 'zod';
import type { Manifest } from '../kit/manifest.ts';
import { METRICS } from './metrics.ts';
import { identify } from './models.ts';
import { ways } from './pairing/ways.ts';
import { PurifierSettings } from './settings.ts';
import { SimulatorOptions } from './simulator/models.ts';

export const manifest: Manifest = {
  kind: 'dyson',
  title: 'Dyson',
  description: 'Control Dyson purifiers and read their air quality over your own network, without the cloud.',
  settings: z.object({}),
  askBefore: ['start_heating'],
  stops: ['stop_heating'],
  metrics: METRICS,
  deviceKinds: [
    {
      kind: 'dyson',
      title: 'Dyson purifier',
      defaultPort: 1883,
      settings: PurifierSettings,
      ways,
      discovery: { serviceTypes: ['dyson_mqtt'], identify },
      pair: async (target, signal) => (await import('./pairing/pair.ts')).pair(target, signal),
      simulatorOptions: SimulatorOptions,
      simulate: async (request) => (await import('./simulator/simulate.ts')).simulate(request),
    },
  ],
};
