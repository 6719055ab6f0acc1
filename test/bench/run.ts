import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { withoutNetwork } from '../support/other-programs.ts';
import { calls } from './calls.ts';
import { installPeers } from './contenders.ts';
import { endurance, growth } from './growth.ts';
import { profile } from './profile.ts';
import { purifier } from './purifier.ts';
import { idle, launch } from './resting.ts';
import { windowUnderLoad } from './window.ts';

const PARTS = { calls, launch, idle, purifier, growth, endurance, window: windowUnderLoad, profile };
const INSIDE = '--inside';

const named = process.argv.slice(2).filter((word) => word !== INSIDE);
const unknown = named.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) stop(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}.`);

if (!process.argv.includes(INSIDE)) {
  // The other gateways try the internet as they start.
  const [unshare, ...flags] = withoutNetwork() ?? stop('The benchmark needs Linux with "unshare" and "ip".');
  installPeers();
  const args = [...flags, process.execPath, import.meta.filename, INSIDE, ...named];
  process.exit(spawnSync(unshare, args, { stdio: 'inherit' }).status ?? 1);
}

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of named.length > 0 ? named : Object.keys(PARTS)) await PARTS[name]();
process.exit();

function stop(why: string): never {
  console.error(why);
  process.exit(1);
}
