import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ECHO_SERVER } from './make-bundle.ts';

/**
 * Makes a folder for the front of PATH, with an `npx` that downloads nothing. It reports a download as the real one
 * does, and then serves as the echo server, but only once `gate` exists.
 */
export function fakeNpx(parent: string): { PATH: string; gate: string } {
  const folder = join(parent, 'bin');
  const gate = join(parent, 'downloaded');
  mkdirSync(folder);
  symlinkSync(process.execPath, join(folder, 'node'));
  const script = [
    '#!/usr/bin/env node',
    `process.env.GATE = ${JSON.stringify(gate)};`,
    'if (process.env.npm_config_loglevel === "http")',
    '  console.error("npm http fetch GET 200 https://packages.example/left/-/left-1.0.0.tgz 9ms (cache miss)");',
    ECHO_SERVER,
  ];
  writeFileSync(join(folder, 'npx'), script.join('\n'), { mode: 0o755 });
  return { PATH: `${folder}:/usr/bin:/bin`, gate };
}
