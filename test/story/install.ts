import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { TestHub } from '../support/hub.ts';
import { runStory } from './story.ts';

export async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  // npm passes its own settings on to scripts, and they are for this checkout.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(?:registry|cache|userconfig))/.test(name)),
  );
  return (await promisify(execFile)(program, args, { cwd, env })).stdout;
}

/** Installs Patchbay into `folder` as a user would, and runs the story on the Node that runs npm, which may be old. */
export async function installAndRunStory(folder: string, source: string): Promise<void> {
  writeFileSync(join(folder, 'package.json'), '{}');
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  const command = [process.env.npm_node_execpath ?? process.execPath, join(folder, 'node_modules/.bin/patchbay')];
  await using hub = await TestHub.create({ command });
  await runStory(hub, (await hub.json(['open', '--print'])).url, join(folder, 'node_modules/patchbay'));
}
