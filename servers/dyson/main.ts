import { serveFamily } from '../kit/serve-family.ts';
import { Purifier } from './driver/purifier.ts';
import { manifest } from './manifest.ts';
import { tools } from './tools.ts';

serveFamily({
  manifest,
  tools,
  createDevice: (device, { installationId }) => new Purifier(device, installationId),
});
