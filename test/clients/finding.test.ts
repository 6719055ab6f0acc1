import * as fs from 'node:fs';
import { beforeEach, describe, expect, it } from 'vitest';
import { at, CLAUDE, clientsOn, entryIn, entryOf, put, read, statusOf, useScratchMachine } from './scratch-machine.ts';

useScratchMachine();

const MSIX = 'AppData/Local/Packages/Claude_abc123/LocalCache/Roaming/Claude';

describe('finding clients', () => {
  it('says when it installs into a client that is not there', async () => {
    const clients = clientsOn();
    expect((await statusOf(clients, 'cursor')).presence).toBe('not-found');
    expect((await clients.install('cursor')).notes).toEqual([expect.stringContaining('Cursor was not found')]);
    expect((await statusOf(clients, 'cursor')).presence).toBe('settings-only');
  });

  it('lists the known ids for an unknown one', async () => {
    await expect(clientsOn().install('claude')).rejects.toThrow('Use one of: claude-desktop, cursor,');
    await expect(clientsOn().uninstall('claude')).rejects.toMatchObject({ code: 'UNKNOWN_CLIENT' });
  });

  it('follows APPDATA, and XDG_CONFIG_HOME once Claude uses it', async () => {
    const filesOn = async (platform, env) => (await statusOf(clientsOn(platform, { env }), 'claude-desktop')).files;
    expect(await filesOn('win32', { AppData: at('moved') })).toEqual([at(`moved/Claude/${CLAUDE}`)]);
    expect(await filesOn('linux', { XDG_CONFIG_HOME: at('moved') })).toEqual([at(`.config/Claude/${CLAUDE}`)]);
    put('moved/Claude/Preferences', '');
    expect(await filesOn('linux', { XDG_CONFIG_HOME: at('moved') })).toEqual([at(`moved/Claude/${CLAUDE}`)]);
  });
});

describe('the MSIX build of Claude Desktop', () => {
  const packaged = `${MSIX}/${CLAUDE}`;
  const usual = `AppData/Roaming/Claude/${CLAUDE}`;
  beforeEach(() => {
    fs.mkdirSync(at('AppData/Local/Packages/Claude_abc123'), { recursive: true });
  });

  it.each([
    [[], [packaged]],
    [[packaged], [packaged]],
    [[usual], [usual]],
    [
      [usual, packaged],
      [packaged, usual],
    ],
  ])('with %j, writes %j', async (present, written) => {
    for (const path of present) put(path, '{"theme":"dark"}');
    const { files } = await clientsOn('win32').install('claude-desktop');
    expect(files.map(({ path }) => path)).toEqual(written.map(at));
    expect([packaged, usual].filter((path) => fs.existsSync(at(path)))).toEqual(written);
    for (const path of written) expect(entryIn(at(path))).toEqual(entryOf('claude-desktop'));
    await clientsOn('win32').uninstall('claude-desktop');
    for (const path of present) expect(read(at(path))).toBe('{"theme":"dark"}');
  });

  it('needs repair when one of two files lacks the entry', async () => {
    put(usual, '{}');
    await clientsOn('win32').install('claude-desktop');
    const file = put(packaged, '{}');
    const status = await statusOf(clientsOn('win32'), 'claude-desktop');
    expect(status).toMatchObject({ presence: 'found', state: 'needs-repair', problem: expect.stringContaining(file) });
  });

  it('writes neither file when one does not parse', async () => {
    put(packaged, '{}');
    put(usual, '{');
    await expect(clientsOn('win32').install('claude-desktop')).rejects.toThrow(at(usual));
    expect(read(at(packaged))).toBe('{}');
  });
});
