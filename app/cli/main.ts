import { existsSync } from 'node:fs';
import { enableCompileCache } from 'node:module';
import { messageOf } from '../errors.ts';
import { printable, useJson } from './output.ts';
import { home } from './this-process.ts';

// In the home, where no other user can plant code. The first hub creates that, for its owner only.
if (existsSync(home.run)) enableCompileCache(home.codeCache);

// A reader such as `head` may leave early.
process.stdout.on('error', () => process.exit(0));

try {
  await run(process.argv.slice(2));
} catch (error) {
  console.error(printable(messageOf(error)));
  process.exitCode = 1;
}
// An open stdin or an idle socket would otherwise keep the command alive.
process.stdout.write('', () => process.exit());

async function run([command, ...rest]: string[]): Promise<unknown> {
  // A client may be waiting for the hub, which needs none of the other commands.
  if (command === 'serve' && rest.every((word) => word === '--json')) {
    if (rest.length > 0) useJson();
    return (await import('./serve.ts')).serve();
  }
  // Left to find the arguments itself, commander misreads them when the desktop app's binary runs as Node.
  return (await import('./program.ts')).buildProgram().parseAsync(process.argv);
}
