// Gemini CLI, OpenCode and Codex read what Patchbay wrote.
import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { TestHub } from '../support/hub.ts';
import { installOnce, withoutNetwork } from '../support/other-programs.ts';

/** The hub's socket is a file, so a bridge reaches it from a network that has only loopback. */
const NAMESPACE = withoutNetwork();
/** About 900 MB. */
const PACKAGES = { '@google/gemini-cli': '0.72.0', '@openai/codex': '0.177.3', 'opencode-ai': '1.19.5' };
let commands: string;

/** Where there is no namespace, requests go to a proxy that is not there. */
const OFFLINE = {
  HTTP_PROXY: 'http://127.0.0.1:9',
  HTTPS_PROXY: 'http://127.0.0.1:9',
  NO_PROXY: '127.0.0.1,localhost',
  OPENCODE_DISABLE_AUTOUPDATE: 'true',
  OPENCODE_DISABLE_MODELS_FETCH: 'true',
};

let hub: TestHub;

function put(path, text) {
  mkdirSync(dirname(join(hub.folder, path)), { recursive: true });
  writeFileSync(join(hub.folder, path), text);
}

async function listServers(id, ...flags) {
  const [program, ...args] = [...(NAMESPACE ?? []), join(commands, id), 'mcp', 'list', ...flags];
  const env = { ...hub.env, ...OFFLINE, PATH: `${hub.env.PATH}:/usr/sbin:/sbin`, GEMINI_CLI_TRUST_WORKSPACE: 'true' };
  const running = promisify(execFile)(program, args, { cwd: join(hub.folder, 'shop'), env, timeout: 200_000 });
  running.child.stdin.end();
  const { stdout, stderr } = await running;
  return flags.includes('--json') ? JSON.parse(stdout) : stripVTControlCharacters(stdout + stderr);
}

describe.skipIf(process.platform === 'win32').each([
  ['the user', false],
  ['a project', true],
])('installed for %s', { timeout: 600_000 }, (_, inProject) => {
  const change = (step, id) => hub.json([step, id, ...(inProject ? ['--project', 'shop'] : [])]);

  beforeAll(async () => {
    commands = installOnce('clients', PACKAGES, { 'opencode-ai': true });
    if (!NAMESPACE) console.warn('No network namespace can be made, so the clients are kept offline by a dead proxy.');
    hub = await TestHub.start();
    put('shop/README', '');
    put('.gemini/settings.json', '{\n  // mine\n  "privacy": { "usageStatisticsEnabled": false }\n}\n');
    put('.config/opencode/opencode.jsonc', '{\n  // mine\n  "autoupdate": false,\n}\n');
    put('.codex/config.toml', `# mine\r\n[projects."${hub.folder}/shop"]\r\ntrust_level = "trusted"\r\n`);
  }, 900_000);
  afterAll(() => hub?.dispose());

  test.each(['gemini', 'opencode'])('%s connects, and has no entry after an uninstall', async (id) => {
    await change('install', id);
    expect(await listServers(id)).toMatch(/✓ patchbay.*\bconnected/i);
    expect(await change('verify', id)).toMatchObject({ needsRestart: false });
    await change('uninstall', id);
    expect(await listServers(id)).toMatch(/No MCP servers configured/);
  });

  test('codex reads its entry, and has none after an uninstall', async () => {
    await change('install', 'codex');
    const transport = { type: 'stdio', command: hub.home.launcher, args: ['connect', '--client', 'codex'] };
    expect(await listServers('codex', '--json')).toMatchObject([{ name: 'patchbay', enabled: true, transport }]);
    await change('uninstall', 'codex');
    expect(await listServers('codex', '--json')).toEqual([]);
  });
});
