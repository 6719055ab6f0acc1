import { runNode, setUpWithPeers } from './set-up.js';

await setUpWithPeers();
runNode(['test/bench/run.ts', ...process.argv.slice(2)]);
