import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'patchbay-test-clients');
const PACKAGES = { '@google/gemini-cli': '0.72.0', '@openai/codex': '0.177.3', 'opencode-ai': '1.19.5' };

/** They are about 900 MB, so they are installed once, outside the checkout. */
export function installClients() {
  const manifest = { private: true, dependencies: PACKAGES, allowScripts: { 'opencode-ai': true } };
  const done = join(CACHE, `installed-${Object.values(PACKAGES).join('-')}`);
  if (existsSync(done)) return;
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(join(CACHE, 'package.json'), JSON.stringify(manifest));
  execFileSync('npm', ['install', '--prefix', CACHE, '--no-audit', '--no-fund'], { cwd: CACHE, stdio: 'inherit' });
  writeFileSync(done, '');
}
