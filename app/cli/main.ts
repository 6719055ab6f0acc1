import { messageOf } from '../errors.ts';
import { printable } from './output.ts';
import { buildProgram } from './program.ts';

// A reader such as `head` may leave early.
process.stdout.on('error', () => process.exit(0));

try {
  // Left to find the arguments itself, commander misreads them when the desktop app's binary runs as Node.
  await buildProgram().parseAsync(process.argv);
} catch (error) {
  console.error(printable(messageOf(error)));
  process.exitCode = 1;
}
// An open stdin or an idle socket would otherwise keep the command alive.
process.stdout.write('', () => process.exit());
