import { z } from 'zod';
import type { DeviceKind } from '../kit/device-kind.ts';
import type { Manifest } from '../kit/manifest.ts';

const lamp: DeviceKind = {
  kind: 'lamp',
  title: 'Lamp',
  defaultPort: 80,
  settings: z.object({}),
  async pair(target, signal) {
    const { askLamp } = await import('./lamp.ts');
    return { id: (await askLamp(target, signal)).serial, model: 'Lamp', settings: {} };
  },
  simulate: async ({ port }) => (await import('./simulator.ts')).simulateLamp(port),
};

export const manifest: Manifest = {
  kind: 'example-lamp',
  title: 'Lamps',
  description: 'Dims lamps.',
  settings: z.object({}),
  deviceKinds: [lamp],
};
