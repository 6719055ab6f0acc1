import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { unpack } from '../../app/catalogue/bundles/unpack.ts';
import { scratchFolder } from '../support/scratch.ts';
import { withHeader, zipOf } from './make-bundle.ts';

const limits = { bundleBytes: 100_000, bundleFiles: 4 };

function unpacking(zip: Buffer) {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  writeFileSync(join(path, 'in.zip'), zip);
  return { parent: path, folder: join(path, 'out'), done: unpack(join(path, 'in.zip'), join(path, 'out'), { limits }) };
}

test('a bundle at both limits unpacks, with the links that stay inside', async () => {
  const files = {
    'a/b.txt': 'x'.repeat(99_980),
    'a\\c.txt': 'c',
    'bin/b': { link: '../a/c.txt' },
    gone: { link: 'not-there' },
  };
  const { folder, done } = unpacking(await zipOf(files));
  await done;
  expect(readFileSync(join(folder, 'bin/b'), 'utf8')).toBe('c');
  expect(readdirSync(folder).sort()).toEqual(['a', 'bin']);
});

test('a signature after the archive is passed over', async () => {
  const signature = Buffer.from('MCPB_SIG_V1\x04\0\0\0signMCPB_SIG_END');
  const { folder, done } = unpacking(Buffer.concat([await zipOf({ a: 'a' }), signature]));
  await done;
  expect(existsSync(join(folder, 'a'))).toBe(true);
});

test('the size is counted as it comes out, whatever the header says', async () => {
  const { folder, done } = unpacking(withHeader(await zipOf({ big: Buffer.alloc(5_000_000) }), 24, 10));
  await expect(done).rejects.toThrow('larger than the limit of 100000 bytes');
  expect(readFileSync(join(folder, 'big')).length).toBeLessThanOrEqual(limits.bundleBytes);
});

test.each([
  ['the path ../escaped lies outside', { '../escaped': 'x' }],
  ['lies outside', { 'a/../../escaped': 'x' }],
  ['lies outside', { '..\\escaped': 'x' }],
  ['lies outside', { 'C:/escaped': 'x' }],
  ['the link up leads outside', { up: { link: '..' } }],
  ['the link up leads outside', { up: { link: '/' } }],
  ['the link up leads outside', { here: { link: '.' }, up: { link: 'here/..' } }],
  ['have the same path', { here: { link: '.' }, up: { link: 'here/..' }, 'up/escaped': 'x' }],
  ['have the same path', { a: 'x', 'a/b': 'y' }],
  ['larger than the limit', { a: Buffer.alloc(60_000), b: Buffer.alloc(40_001) }],
  ['more than the limit of 4 files', { a: '', b: '', c: '', d: '', e: '' }],
])('refused, with nothing written outside: %s (%#)', async (why, files) => {
  const { parent, done } = unpacking(await zipOf(files));
  await expect(done).rejects.toThrow(why);
  expect(readdirSync(parent).filter((name) => name !== 'out')).toEqual(['in.zip']);
});

test('damage is named', async () => {
  const zip = await zipOf({ 'a.txt': 'some text' });
  await expect(unpacking(withHeader(zip, 16, 1)).done).rejects.toThrow('a.txt is damaged');
  for (const bytes of [zip.subarray(0, -10), Buffer.alloc(0), Buffer.from('<html>')])
    await expect(unpacking(bytes).done).rejects.toThrow('not a ZIP archive');
});
