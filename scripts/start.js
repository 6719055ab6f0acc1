import { runNode, setUp } from './set-up.js';

setUp();
runNode(['scripts/launch.ts']);
