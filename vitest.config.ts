import { defineConfig } from 'vitest/config';

const TESTS = '{app,servers,renderer,test}/**/*.test.{ts,tsx}';
const ARMS = 'servers/robot/**/*.test.ts';
/** Tests that install large packages. They run only when they are named. */
const SLOW = '**/*.slow.test.ts';
const unnamed = process.argv.some((argument) => argument.includes('.slow')) ? [] : [SLOW];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'all', include: [TESTS], exclude: [...unnamed, ARMS] } },
      // These share their workers, since loading and warming up the same modules was a third of their cost.
      { extends: true, test: { name: 'arms', include: [ARMS], exclude: unnamed, isolate: false } },
    ],
    // Most tests wait on child processes, which start slowly on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    // More than a small machine has cores, since much of a test's time is spent waiting.
    maxWorkers: 4,
  },
});
