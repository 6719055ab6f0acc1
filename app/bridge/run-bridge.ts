import { UserError } from '../errors.ts';
import { type Home, OWNER_VARIABLE } from '../home/home.ts';
import type { Launch } from '../home/start-hub.ts';
import { Bridge } from './bridge.ts';

/** Serves this process's stdio until the client goes, then exits. */
export async function runBridge(home: Home, client: string, headless?: Launch): Promise<void> {
  if (process.env[OWNER_VARIABLE] === home.root) {
    throw new UserError(
      'SERVES_ITSELF',
      'Patchbay was added to itself as a server, which would never end.',
      'Remove that server.',
    );
  }
  await new Bridge({
    home,
    client: client.trim().slice(0, 200) || 'unnamed',
    input: process.stdin,
    output: process.stdout,
    headless,
  }).run();
  process.stdout.write('', () => process.exit(0));
}
