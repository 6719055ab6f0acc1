import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { parseConfig } from './config.ts';
import { UserError } from './errors.ts';
import { CONFIG_VARIABLE, type Manifest } from './manifest.ts';
import { type StartService, serverFactory } from './service.ts';

/** Runs this process as an MCP server on stdio, until stdin closes or a signal ends it. */
export async function serve<Dependencies>(manifest: Manifest, start: StartService<Dependencies>): Promise<void> {
  try {
    const config = parseConfig(process.env[CONFIG_VARIABLE], manifest.kind);
    const service = await start(config);
    const stdio = serveStdio(serverFactory(manifest, service, config));
    await askedToStop();
    await Promise.allSettled([stdio.close(), service.stop?.()]);
    process.exit(0);
  } catch (error) {
    // The hub shows the last lines of stderr as the cause.
    console.error(error instanceof UserError ? error.message : error);
    process.exit(1);
  }
}

function askedToStop(): Promise<unknown> {
  const { promise, resolve } = Promise.withResolvers<unknown>();
  process.stdin.on('end', resolve).on('close', resolve);
  process.stdout.on('error', resolve);
  process.on('SIGTERM', resolve).on('SIGINT', resolve);
  // A hub that died has closed stderr too, and a log line must not crash the process before it has disconnected.
  process.stderr.on('error', () => {});
  return promise;
}
