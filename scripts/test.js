import { runNode, setUpWithPeers } from './set-up.js';

const filters = process.argv.slice(2);

await setUpWithPeers();
if (filters.length === 0) {
  runNode(['node_modules/@biomejs/biome/bin/biome', 'ci', '--error-on-warnings']);
  runNode(['node_modules/typescript/bin/tsc']);
  runNode(['node_modules/typescript/bin/tsc', '-p', 'renderer']);
}
runNode(['node_modules/vitest/vitest.mjs', 'run', ...filters]);
