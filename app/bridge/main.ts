import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { messageOf } from '../errors.ts';
import { homeAt } from '../home/home.ts';
import { runBridge } from './run-bridge.ts';

// This file is built alone and copied into the home's bin folder. Its place tells it the home, since clients pass
// on hardly any environment.
const home = homeAt(dirname(import.meta.dirname));
const { values } = parseArgs({ options: { client: { type: 'string' } }, strict: false });

// Every client runs a bridge all day. It only passes lines on, so V8's top compiler and a growing heap would
// cost it a quarter more memory and gain nothing. They go once Node has loaded the parts that it has cached code for.
setTimeout(() => setFlagsFromString('--no-turbofan --semi-space-growth-factor=1'), 100).unref();

runBridge(home, String(values.client ?? '')).catch((error) => {
  console.error(messageOf(error));
  process.exit(1);
});
