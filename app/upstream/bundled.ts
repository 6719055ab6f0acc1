import { manifest as aviation } from '../../servers/aviation/manifest.ts';
import { manifest as dyson } from '../../servers/dyson/manifest.ts';
import type { Manifest } from '../../servers/kit/manifest.ts';
import { manifest as linux } from '../../servers/linux/manifest.ts';
import { manifest as openapi } from '../../servers/openapi/manifest.ts';
import { manifest as robot } from '../../servers/robot/manifest.ts';
import { manifest as search } from '../../servers/search/manifest.ts';
import { manifest as sentry } from '../../servers/sentry/manifest.ts';
import { manifest as simulation } from '../../servers/simulation/manifest.ts';
import { manifest as splunk } from '../../servers/splunk/manifest.ts';

/** Every bundled server. A new one is a folder under servers/ and a line here. */
export const BUNDLED: Manifest[] = [dyson, robot, simulation, linux, sentry, splunk, aviation, search, openapi];
