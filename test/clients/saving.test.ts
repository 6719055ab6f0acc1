import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { Backups } from '../../app/clients/storage/backups.ts';
import {
  at,
  clientsOn,
  cursorFile,
  entryIn,
  entryOf,
  PLAIN,
  posix,
  put,
  read,
  useScratchMachine,
} from './scratch-machine.ts';

useScratchMachine();

describe('saving', () => {
  /** The backup falls between the read and the write, which is where another program has to strike. */
  function duringBackup(action) {
    const save = Backups.prototype.save;
    vi.spyOn(Backups.prototype, 'save').mockImplementation(function (bytes) {
      action();
      return save.call(this, bytes);
    });
  }

  it('reads again a file that changed meanwhile', async () => {
    const file = cursorFile('{"zoom":1}');
    duringBackup(() => cursorFile('{"zoom":2}'));
    const { files } = await clientsOn().install('cursor');
    expect(JSON.parse(read(file))).toEqual({ zoom: 2, mcpServers: { patchbay: entryOf('cursor') } });
    expect(read(files[0].backup)).toBe('{"zoom":2}');
  });

  it('gives up on a file that keeps changing', async () => {
    const file = cursorFile('{}');
    duringBackup(() => fs.appendFileSync(file, ' '));
    await expect(clientsOn().install('cursor')).rejects.toMatchObject({ code: 'CONFIG_BUSY' });
    expect(read(file).trim()).toBe('{}');
    expect(fs.readdirSync(dirname(file))).toEqual(['mcp.json']);
  });

  it('takes changes in the order asked, and survives rival installers', async () => {
    const file = cursorFile(PLAIN);
    const clients = clientsOn();
    const steps = ['install', 'install', 'uninstall'].map((step) => clients[step]('cursor'));
    expect((await Promise.all(steps)).map(({ changed }) => changed)).toEqual([true, false, true]);
    await Promise.all(Array.from({ length: 8 }, () => clientsOn().install('cursor')));
    expect(read(file).match(/"patchbay"/g)).toHaveLength(1);
    await clients.uninstall('cursor');
    expect(read(file)).toBe(PLAIN);
  });

  it('keeps the first backup and the nine latest', async () => {
    let folder = '';
    for (let zoom = 0; zoom < 13; zoom++) {
      cursorFile(`{"zoom":${zoom}}`);
      folder = dirname((await clientsOn().install('cursor')).files[0].backup);
    }
    const kept = fs.readdirSync(folder).map((name) => JSON.parse(read(join(folder, name))).zoom);
    expect(kept).toEqual([0, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  });

  it('changes nothing without a backup', async () => {
    const file = cursorFile(PLAIN);
    put('.patchbay/backups', 'a file, not a folder');
    await expect(clientsOn().install('cursor')).rejects.toMatchObject({ code: 'BACKUP_FAILED' });
    expect(read(file)).toBe(PLAIN);
  });

  it('refuses a read-only file, unless there is nothing to change', async () => {
    const file = cursorFile(PLAIN);
    fs.chmodSync(file, 0o444);
    await expect(clientsOn().install('cursor')).rejects.toThrow(`${file} is read-only`);
    expect((await clientsOn().uninstall('cursor')).changed).toBe(false);
    expect(read(file)).toBe(PLAIN);
  });

  it.runIf(posix)('names a read-only folder', async () => {
    // No permission stops root.
    const isRoot = process.geteuid() === 0;
    fs.chmodSync(at(), 0o777);
    if (isRoot) process.seteuid(65534);
    const file = cursorFile(PLAIN);
    try {
      fs.chmodSync(dirname(file), 0o555);
      await expect(clientsOn().install('cursor')).rejects.toThrow(`Make ${dirname(file)} writable`);
    } finally {
      if (isRoot) process.seteuid(0);
      fs.chmodSync(dirname(file), 0o755);
    }
    expect(read(file)).toBe(PLAIN);
  });

  it.runIf(posix).each([true, false])('writes through a link (its file exists: %s)', async (exists) => {
    const target = exists ? put('dotfiles/mcp.json', PLAIN) : at('dotfiles/mcp.json');
    if (exists) fs.chmodSync(target, 0o664);
    fs.mkdirSync(at('.cursor'));
    fs.symlinkSync('../dotfiles/mcp.json', at('.cursor/mcp.json'));
    await clientsOn().install('cursor');
    expect(fs.readlinkSync(at('.cursor/mcp.json'))).toBe('../dotfiles/mcp.json');
    expect(entryIn(target)).toEqual(entryOf('cursor'));
    expect(fs.statSync(target).mode & 0o777).toBe(exists ? 0o664 : 0o600);
  });

  it.runIf(posix)('keeps backups from other users', async () => {
    cursorFile(PLAIN);
    const [{ backup }] = (await clientsOn().install('cursor')).files;
    expect([backup, dirname(backup)].map((path) => fs.statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);
  });
});
