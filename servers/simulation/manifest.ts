import { z } from 'zod';
import { path } from '../kit/fields.ts';
import type { Manifest } from '../kit/manifest.ts';

export const Settings = z.object({
  models: z
    .array(path('file').meta({ examples: ['~/models/kiosk.mjs'], path: true }))
    .default([])
    .meta({
      title: 'Your own models',
      description:
        'JavaScript or TypeScript modules, each with one model. They run with your rights, as any program does.',
    }),
});

export const manifest: Manifest = {
  kind: 'simulation',
  title: 'Simulation',
  description: 'Answer what-if questions with discrete-event models: a call centre, an inventory, or your own.',
  settings: Settings,
};
