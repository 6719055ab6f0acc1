import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { watchFiles } from './file-watch.ts';
import { targetOf } from './targets.ts';

const source = (cwd: string) => ({ type: 'command', command: 'node', args: [], env: {}, cwd });

test.each([
  ['src/**/*.py', 'src/deep/a.py', true],
  ['src/**/*.py', 'src/a.txt', false],
  ['src/**/*.py', 'src/venv/a.py', false],
  ['.', 'dist/main.js', true],
  ['.', '.git/index', false],
  ['.', 'data.sqlite-wal', false],
  ['.env', '.env', true],
  ['src', 'other/a.py', false],
])('%s and %s: %s', (written, file, matches) => {
  const folder = '/.hidden/app (old)';
  expect(targetOf(written, source(folder)).matches(join(folder, file))).toBe(matches);
});

test('a server that writes a watched file at each start does not restart for ever', async () => {
  const { path, remove } = scratchFolder();
  mkdirSync(join(path, 'src'));
  const said: string[] = [];
  const restart = async () => writeFileSync(join(path, 'state.json'), String(said.length));
  const stop = watchFiles([targetOf('.', source(path))], { restart, say: (text) => said.push(text) });
  onTestFinished(() => stop().then(remove));
  await expect.poll(() => said).toEqual([`Watching ${path}.`]);

  writeFileSync(join(path, 'src/main.js'), '');
  await expect.poll(() => said.at(-1)).toContain('state.json changes at each start');
  expect(said[1]).toContain('main.js changed');
});
