import { runNode, setUp } from './set-up.js';

setUp();
runNode(['scripts/install-peers.ts']);
runNode(['test/bench/run.ts', ...process.argv.slice(2)]);
