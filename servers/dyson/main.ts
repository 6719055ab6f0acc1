import { startFamily } from '../kit/family.ts';
import { serve } from '../kit/serve.ts';
import { Purifier } from './driver/purifier.ts';
import { manifest } from './manifest.ts';
import { tools } from './tools.ts';

await serve(manifest, (config) =>
  startFamily(config, { tools, createDevice: (device) => new Purifier(device, config.installationId) }),
);
