import { manifest as dyson } from '../../servers/dyson/manifest.ts';
import type { Manifest } from '../../servers/kit/manifest.ts';
import { manifest as linux } from '../../servers/linux/manifest.ts';
import { manifest as simulation } from '../../servers/simulation/manifest.ts';

/** Every bundled server. A new one is a folder under servers/ and a line here. */
export const BUNDLED: Manifest[] = [dyson, simulation, linux];
