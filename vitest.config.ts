import { defineConfig } from 'vitest/config';

const TESTS = '{app,servers,renderer,test}/**/*.test.{ts,tsx}';
/** These run a whole hub inside the test's process, or patch what other files use. */
const APART = ['test/desktop/*.test.ts', 'test/gateway/sleep.test.ts', 'test/monitoring/bounds.test.ts'];
/** Tests that install large packages or take minutes. They run only when they are named. */
const SLOW = '**/*.slow.test.ts';
const unnamed = process.argv.some((argument) => argument.includes('.slow')) ? [] : [SLOW];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'apart', include: APART } },
      // Files share their workers, since loading the same modules for each took longer than many of the tests.
      { extends: true, test: { name: 'shared', include: [TESTS], exclude: [...unnamed, ...APART], isolate: false } },
    ],
    setupFiles: ['test/support/leave-no-trace.ts'],
    // Most tests wait on child processes, which start slowly on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    // More than a small machine has cores, since much of a test's time is spent waiting.
    maxWorkers: 4,
  },
});
