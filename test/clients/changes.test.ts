import * as fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ChangeLog } from '../../app/clients/change-log.ts';
import { at, clientsOn, cursorFile, PLAIN, put, read, statusOf, useScratchMachine } from './scratch-machine.ts';

useScratchMachine();

const CODEX = '.codex/config.toml';
const GOOSE = '.config/goose/config.yaml';

describe('a preview', () => {
  const preview = (id, step = 'install') => clientsOn()[step](id, { dryRun: true });

  it('shows the lines that would be added, and writes nothing', async () => {
    const text = 'model = "big"\r\n\r\n[mcp_servers."a.b"]\r\nenabled = false # why\r\n';
    const file = put(CODEX, text);
    const { changed, files } = await preview('codex');
    expect(files[0].diff).toEqual([
      '@@ -2,3 +2,7 @@',
      ' ',
      ' [mcp_servers."a.b"]',
      ' enabled = false # •••',
      '+',
      '+[mcp_servers.patchbay]',
      '+command = "/opt/pb/launch"',
      '+args = ["connect", "--client", "codex"]',
    ]);
    expect([changed, read(file), fs.readdirSync(at('.patchbay'))]).toEqual([true, text, []]);
  });

  it.each([
    [
      'cursor',
      '.cursor/mcp.json',
      '{"mcpServers":{"hunter":{"command":"x","args":["hunter2","a\\"hunter2"],"env":{"PIN":4711,"A":"hunter"}}}} // hunter2',
    ],
    [
      'cursor',
      '.cursor/mcp.json',
      '{"mcpServers": {\n"patchbay": {"url": "https://a.example/hunter2"}\n/*\nA: hunter2\n*/\n}}',
    ],
    ['codex', CODEX, "[mcp_servers.hunter]\nA = '''\nhunter2 = 4711\n[hunter2]\nhunter2'''"],
    ['codex', CODEX, '[mcp_servers.hunter]\nenv = { A="hunter2", B = 4711 }\nargs = [\n["hunter"]]\n'],
    [
      'goose',
      GOOSE,
      "extensions:\n  hunter:\n    uri: db://hunter:hunter@h\n    args:\n    - hunter\n    - it's hunter2\nKEY: hunter2 #4711\nB: |\n  hunter2: 4711\n",
    ],
  ])("hides every value and comment that is not Patchbay's, case %#", async (id, path, text) => {
    put(path, text);
    const shown = [
      await preview(id),
      await clientsOn().install(id),
      await preview(id, 'uninstall'),
      await preview(id, 'undo'),
    ];
    for (const { files } of shown) {
      const diff = files[0].diff.join('\n');
      expect(diff).toContain('/opt/pb/launch');
      // Once, it may stand as the server's name.
      expect(diff.replace(/"hunter":|\.hunter\]|hunter:$/gm, '')).not.toMatch(/hunter|4711/);
    }
  });

  it('shows only the changed part of a very long line', async () => {
    cursorFile(JSON.stringify({ history: Array(20_000).fill('text'), mcpServers: {} }));
    const diff = (await preview('cursor')).files[0].diff.join('\n');
    expect(diff).toContain('/opt/pb/launch');
    expect(diff.length).toBeLessThan(1500);
  });
});

describe('undo', () => {
  it('gives back the exact bytes, once, after the hub has restarted', async () => {
    const bytes = Buffer.from(`\uFEFF${PLAIN}`, 'utf16le');
    const file = cursorFile(bytes);
    await clientsOn().install('cursor');
    await clientsOn().install('cursor');
    expect((await statusOf(clientsOn(), 'cursor')).undoes).toBe('install');
    await clientsOn().undo('cursor');
    expect(fs.readFileSync(file)).toEqual(bytes);
    expect(await statusOf(clientsOn(), 'cursor')).toMatchObject({ state: 'not-installed', undoes: null });
    await expect(clientsOn().undo('cursor')).rejects.toMatchObject({ code: 'NOTHING_TO_UNDO' });
  });

  it('takes away a file and the folders that the install made', async () => {
    put('.config/other', '');
    await clientsOn().install('vscode');
    await clientsOn().undo('vscode');
    expect(fs.readdirSync(at('.config'))).toEqual(['other']);
  });

  it('keeps later edits, and brings back a server that the install replaced', async () => {
    const file = put(CODEX, 'zoom = 1\n\n[mcp_servers.patchbay]\nurl = "https://synth.example"\n');
    await clientsOn().install('codex');
    put(CODEX, read(file).replace('zoom = 1', 'zoom = 2'));
    expect((await clientsOn().undo('codex')).notes[0]).toContain('those edits stay');
    expect(read(file)).toBe('zoom = 2\n\n[mcp_servers.patchbay]\nurl = "https://synth.example"\n');
  });

  it('changes nothing when the backup is gone or the file no longer parses', async () => {
    const file = cursorFile(PLAIN);
    const [{ backup }] = (await clientsOn().install('cursor')).files;
    cursorFile('{');
    await expect(clientsOn().undo('cursor')).rejects.toMatchObject({ code: 'CONFIG_INVALID' });
    fs.rmSync(backup);
    await expect(clientsOn().undo('cursor')).rejects.toMatchObject({ code: 'BACKUP_MISSING' });
    expect(read(file)).toBe('{');
  });
});

it('a restart is needed from an install until that client connects', async () => {
  const connects = (client) => new ChangeLog(at('.patchbay/client-changes.json')).noteConnection(client);
  await clientsOn().install('cursor');
  connects('zed');
  expect((await clientsOn().verify('cursor')).needsRestart).toBe(true);
  connects('cursor');
  await clientsOn().install('cursor');
  expect((await clientsOn().verify('cursor')).needsRestart).toBe(false);
});

it('an entry that was removed by hand stops asking for repair after an uninstall', async () => {
  await clientsOn().install('cursor');
  cursorFile('{}');
  await expect(clientsOn().verify('cursor')).rejects.toMatchObject({ code: 'NEEDS_REPAIR' });
  await clientsOn().uninstall('cursor');
  expect(await statusOf(clientsOn(), 'cursor')).toMatchObject({ state: 'not-installed', problem: null });
});
