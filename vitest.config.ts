import { defineConfig } from 'vitest/config';

/** Tests that install large packages. They run only when they are named. */
const SLOW = '**/*.slow.test.ts';

export default defineConfig({
  test: {
    include: ['{app,servers,renderer,test}/**/*.test.{ts,tsx}'],
    exclude: process.argv.some((argument) => argument.includes('.slow')) ? [] : [SLOW],
    // Most tests wait on child processes, which start slowly on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    // More than a small machine has cores, since much of a test's time is spent waiting.
    maxWorkers: 4,
  },
});
