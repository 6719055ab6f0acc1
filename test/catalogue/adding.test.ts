import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { TestHub } from '../support/hub.ts';
import { scratchFolder } from '../support/scratch.ts';
import { fakeNpx } from './fake-npx.ts';
import { bundleOf, ECHO_SERVER, MANIFEST, sha256Of, withHeader, zipOf } from './make-bundle.ts';
import { npmPackage, record, startRegistry } from './registry-double.ts';

const scratch = scratchFolder();
const { PATH, gate } = fakeNpx(scratch.path);
let hub: TestHub;
let registry: Awaited<ReturnType<typeof startRegistry>>;

beforeAll(async () => {
  registry = await startRegistry([
    record('com.example/weather', {
      packages: [npmPackage('weather', { environmentVariables: [{ name: 'KEY', isSecret: true, isRequired: true }] })],
    }),
  ]);
  hub = await TestHub.start({ env: { PATH }, settings: { registryUrl: registry.url } });
});

afterAll(async () => {
  await Promise.all([hub.dispose(), registry.close()]);
  scratch.remove();
});

const serverIds = async () => (await hub.api.hub.state.query()).servers.map(({ id }) => id);
const bundleFiles = () =>
  (existsSync(hub.home.bundles) ? readdirSync(hub.home.bundles, { recursive: true }) : []).filter(
    (name) => name !== 'opened',
  );

async function launchOf(id: string) {
  const request = { client: 'cli', method: 'tools/call', params: { name: `${id}_launch` } };
  for await (const event of await hub.api.inspector.request.mutate(request))
    if (event.type === 'result') return JSON.parse(event.result.content[0].text);
}

function saved(bytes: Buffer): string {
  const path = join(hub.folder, 'notes.mcpb');
  writeFileSync(path, bytes);
  return path;
}

async function started(id: string) {
  for await (const event of await hub.api.catalogue.firstStart.query({ id }))
    if (event.type === 'done') return event.server;
}

describe('a recipe', () => {
  test('shows its command, and runs nothing until that is confirmed', async () => {
    const { code, stderr } = await hub.run(['get', 'brave', '--secret', 'key'], 'hunter2-brave\n');
    expect(stderr).toContain('BRAVE_API_KEY=•••••• npx -y @brave/brave-search-mcp-server@');
    expect(stderr).toContain('add --yes');
    expect(stderr).not.toContain('hunter2');
    expect(code).toBe(1);
    expect(await serverIds()).toEqual([]);
  });

  test('shows progress through its first start', async () => {
    const child = hub.spawn(['get', 'filesystem', '--set', 'folders=.', '--set', `folders=${scratch.path}`, '--yes']);
    const printed = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (printed[name] += text));
    await expect.poll(() => printed.stderr).toContain('Downloading left-1.0.0');
    writeFileSync(gate, '');
    await once(child, 'close');
    expect(printed.stdout).toBe('Server "filesystem" is running, with 1 tool.\n');
    expect((await launchOf('filesystem')).args.slice(2)).toEqual([hub.folder, scratch.path]);
    expect((await hub.api.catalogue.open.mutate({ from: 'catalogue', name: 'filesystem' })).suggestedId).toBe(
      'filesystem-2',
    );
  });

  test('whose program is missing is not added', async () => {
    const ref = { from: 'catalogue', name: 'github-local' };
    expect((await hub.api.catalogue.list.query({ search: ref.name }))[0].lack.program).toBe('github-mcp-server');
    await expect(hub.api.catalogue.add.mutate({ ref, id: 'gh', values: { token: 'hunter2' } })).rejects.toThrow(
      'Download a release',
    );
    expect(await serverIds()).not.toContain('gh');
  });
});

describe('the registry', () => {
  test('is asked only on request, and its entry runs with its secret', async () => {
    expect(registry.requests).toEqual([]);
    writeFileSync(gate, '');
    expect((await hub.run(['registry', 'weather'])).stdout).toMatch(/com\.example\/weather +1\.0\.0 +1 npm package/);
    const server = await hub.json(['get', 'com.example/weather', '--secret', 'KEY', '--yes'], 'hunter2-weather\n');
    expect(server).toMatchObject({ id: 'weather', state: 'running', secrets: ['KEY'] });
    expect(await launchOf('weather')).toMatchObject({ args: ['-y', 'weather@1.0.0'], env: { KEY: 'hunter2-weather' } });
    expect(readFileSync(hub.home.settings, 'utf8')).not.toContain('hunter2');
  });

  test('has its bundles downloaded and checked against their hash', async () => {
    const bytes = await bundleOf();
    registry.files.set('/notes.mcpb', bytes);
    const open = (name: string, identifier: string, fileSha256 = sha256Of(bytes)) => {
      registry.records.push(record(name, { packages: [{ registryType: 'mcpb', identifier, fileSha256 }] }));
      return hub.api.catalogue.open.mutate({ from: 'registry', name });
    };
    await expect(open('a/changed', `${registry.url}/notes.mcpb`, '0'.repeat(64))).rejects.toThrow(
      'its SHA-256 hash is',
    );
    await expect(open('a/gone', `${registry.url}/gone.mcpb`)).rejects.toThrow('answered HTTP 404');
    await expect(open('a/plain', `${hub.url}/notes.mcpb`)).rejects.toThrow('not https');
    expect(bundleFiles()).toEqual([]);
    const { ref, title } = await open('a/good', `${registry.url}/moved/notes.mcpb`);
    expect([ref.from, title]).toEqual(['bundle', 'Notes']);
    await hub.api.catalogue.close.mutate(ref);
    expect(bundleFiles()).toEqual([]);
  });
});

describe('a bundle', () => {
  test('runs with its settings, and its files last as long as any server uses them', async () => {
    const bytes = await bundleOf({
      'manifest.json': Buffer.from(`\ufeff// Saved by Notepad\r\n${JSON.stringify(MANIFEST)}`, 'utf16le'),
    });
    saved(bytes);
    const flags = ['--sha256', sha256Of(bytes).toUpperCase(), '--set', 'limit=3', '--secret', 'key', '--yes'];
    const { source } = await hub.json(['get', 'notes.mcpb', ...flags], 'hunter2-$&\n');
    expect(await launchOf('notes')).toMatchObject({
      args: [join(hub.folder, 'Documents'), '--limit=3'],
      env: { NOTES_KEY: 'hunter2-$&' },
    });
    expect(readFileSync(hub.home.settings, 'utf8')).not.toContain('hunter2');

    await hub.api.servers.duplicate.mutate({ id: 'notes', newId: 'copy' });
    await hub.api.servers.remove.mutate({ id: 'notes' });
    expect(await hub.api.servers.restart.mutate({ id: 'copy' })).toMatchObject({ state: 'running' });
    expect(existsSync(source.cwd)).toBe(true);
    await hub.api.servers.remove.mutate({ id: 'copy' });
    await expect.poll(bundleFiles).toEqual([]);
  });

  test('with a program of its own runs it, and survives an id that is taken', async () => {
    const server = { type: 'binary', entry_point: 'bin/tool', mcp_config: { command: 'bin/tool' } };
    const bytes = await bundleOf(
      { 'bin/tool': `#!/usr/bin/env node\n${ECHO_SERVER}` },
      { name: 'tool', version: '1', server },
    );
    const { ref } = await hub.api.catalogue.openFile.mutate({ path: saved(bytes) });
    await expect(hub.api.catalogue.add.mutate({ ref, id: 'patchbay' })).rejects.toThrow('Choose another id');
    await hub.api.catalogue.add.mutate({ ref, id: 'tool' });
    expect(await started('tool')).toMatchObject({ state: 'running', tools: 1 });
    await hub.api.servers.remove.mutate({ id: 'tool' });
    await expect.poll(bundleFiles).toEqual([]);
  });

  test.each([
    ['lies outside its folder', () => bundleOf({ '../../../escaped': 'x' })],
    ['leads outside its folder', () => bundleOf({ up: { link: '../..' } })],
    ['larger than the limit of 1 GiB', async () => withHeader(await bundleOf(), 24, 2 ** 30)],
    ['its SHA-256 hash is', () => bundleOf(), 'f'.repeat(64)],
    ['no manifest.json', () => zipOf({ 'notes/manifest.json': '{}' })],
    ['not valid JSON at line 2', () => bundleOf({ 'manifest.json': '{\n"name" 1}' })],
    [
      'does not hold its program',
      () => bundleOf({}, { ...MANIFEST, server: { type: 'binary', mcp_config: { command: './x' } } }),
    ],
  ])('that is refused leaves nothing behind: %s', async (why, build, sha256) => {
    await expect(hub.api.catalogue.openFile.mutate({ path: saved(await build()), sha256 })).rejects.toThrow(why);
    expect(bundleFiles()).toEqual([]);
    expect(existsSync(join(hub.home.root, 'escaped'))).toBe(false);
  });

  test('whose form is given up leaves nothing behind, even when the hub stops first', async () => {
    const path = saved(await bundleOf());
    expect((await hub.run(['get', path])).stderr).toContain('key: missing');
    expect(bundleFiles()).toEqual([]);
    await hub.api.catalogue.openFile.mutate({ path });
    expect(bundleFiles()).not.toEqual([]);
    await hub.stop();
    expect(bundleFiles()).toEqual([]);
  });
});
