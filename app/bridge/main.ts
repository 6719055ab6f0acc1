import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../errors.ts';
import { homeAt } from '../home/home.ts';
import { runBridge } from './run-bridge.ts';

// This file is built alone and copied into the home's bin folder. Its place tells it the home, since clients pass
// on hardly any environment.
const home = homeAt(dirname(import.meta.dirname));
const { values } = parseArgs({ options: { client: { type: 'string' } }, strict: false });

runBridge(home, String(values.client ?? '')).catch((error) => {
  console.error(messageOf(error));
  process.exit(1);
});
