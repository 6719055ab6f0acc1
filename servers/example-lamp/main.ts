import { serve } from '../kit/serve.ts';
import { manifest } from './manifest.ts';
import { start } from './start.ts';

await serve(manifest, start);
