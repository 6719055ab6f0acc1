import { parentPort, workerData } from 'node:worker_threads';

// The server and its threads share this entry, since it is the one file whose place is known after a build.
if (parentPort) {
  const { work } = await import('./runner/worker.ts');
  work(parentPort, workerData);
} else {
  const [{ serve }, { manifest }, { start }] = await Promise.all([
    import('../kit/serve.ts'),
    import('./manifest.ts'),
    import('./start.ts'),
  ]);
  await serve(manifest, (config) => start(config, new URL(import.meta.url)));
}
