import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{app,servers,renderer,test}/**/*.test.{ts,tsx}'],
    // Most tests wait on child processes, which start slowly on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    maxWorkers: 3,
  },
});
