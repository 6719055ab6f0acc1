import { z } from 'zod';
import type { Manifest } from '../kit/manifest.ts';

export const Settings = z.object({
  word: z.string().default('Hello').meta({ title: 'Greeting' }),
});

export const manifest: Manifest = {
  kind: 'example-greeter',
  title: 'Greeter',
  description: 'Greets people.',
  settings: Settings,
};
