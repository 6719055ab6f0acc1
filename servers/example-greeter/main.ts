import { readSettings } from '../kit/config.ts';
import { serve } from '../kit/serve.ts';
import { greet } from './greet.ts';
import { manifest, Settings } from './manifest.ts';

await serve(manifest, ({ settings }) => ({
  tools: [greet],
  dependencies: { ...readSettings(Settings, settings), now: () => new Date() },
}));
