import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUNDLED } from '../../app/upstream/bundled.ts';
import { ROOT } from './hub.ts';

/** The tools of `openapi` come from a document. */
export const KINDS_WITH_TOOLS = BUNDLED.map(({ kind }) => kind).filter((kind) => kind !== 'openapi');

/** All that a bundled server can list, also what it offers only for some devices or settings. It contacts nothing. */
export async function everythingOf(kind: string, folder: string) {
  const url = 'http://127.0.0.1:1';
  const settings = {
    sentry: { url, organization: 'acme', token: 'abcd', apk_folder: folder },
    splunk: { url, token: 'abcd', data_dictionary: join(folder, 'dictionary.csv') },
    search: { searxng_url: url },
    linux: { hosts: ['box'], allowed_paths: [folder] },
  };
  writeFileSync(settings.splunk.data_dictionary, 'index,description\nmain,All events\n');
  const { start } = await import(`../../servers/${kind}/start.ts`);
  const config = { installationId: 'test', dataFolder: folder, devices: [], settings: settings[kind] ?? {} };
  // Its models run in a thread, which needs the built program.
  const service = await start(config, kind === 'simulation' ? join(ROOT, 'dist/servers/simulation.js') : undefined);
  await service.stop?.();
  const listed = (all = []) => JSON.parse(JSON.stringify(all.map(({ listing }) => listing)));
  return { instructions: service.instructions, tools: listed(service.tools), prompts: listed(service.prompts) };
}
