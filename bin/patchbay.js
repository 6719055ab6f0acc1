#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { isRecentNode, switchToRecentNode } from './recent-node.js';

const cli = new URL('../dist/cli.js', import.meta.url);

if (!existsSync(cli)) {
  console.error('Patchbay has not been built. Run "npm ci" in its folder.');
  process.exit(1);
}
if (isRecentNode) await import(cli.href);
else switchToRecentNode([fileURLToPath(cli), ...process.argv.slice(2)]);
