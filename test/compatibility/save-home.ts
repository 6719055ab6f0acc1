import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { IDENTITY } from '../../app/identity.ts';
import { startSentry } from '../../servers/sentry/testing/sentry-double.ts';
import { ScriptedProvider } from '../assistant/scripted-provider.ts';
import { npmPackage, record, startRegistry } from '../catalogue/registry-double.ts';
import { issuer } from '../fixtures/issuer.ts';
import { unrulyHttp } from '../fixtures/unruly-http.ts';
import { ROOT, TestHub } from '../support/hub.ts';
import { contentsOf } from './contents.ts';
import { fillHome } from './fill-home.ts';
import { filesIn, HOMES, replaceIn, STAND_INS } from './saved-homes.ts';

/** What a hub makes anew, and the lists of bundled servers, which are large. */
const REWRITTEN = /^(bin|run|logs|desktop|inventory.(dyson|robot|sentry))\b/;

const provider = await ScriptedProvider.start();
const remote = await unrulyHttp({ noStream: true }, issuer().guard);
const sentry = await startSentry();
const registry = await startRegistry([record('org.example/notes', { packages: [npmPackage('notes-example')] })]);
const hub = await TestHub.start({ settings: { registryUrl: registry.url } });
try {
  const { token } = await fillHome(hub, { provider, remote, sentry });
  const extent = {
    lastCall: (await hub.api.calls.list.query({ limit: 1 }))[0].id,
    lastChange: (await hub.api.monitoring.changes.query({}))[0].id,
    until: new Date().toISOString(),
  };
  // A purifier's latest reading is replaced by any other of the same half minute.
  await sleep(30_000);
  const expected = { token, extent, contents: await contentsOf(hub, extent) };
  await hub.stop();

  const stored = Object.values(hub.home).filter((path) => !REWRITTEN.test(relative(hub.home.root, path)));
  const missing = stored.filter((path) => !existsSync(path));
  if (missing.length > 0) throw new Error(`Nothing was stored in ${missing.join(', ')}. Add that to fill-home.ts.`);

  const saved = join(HOMES, IDENTITY.version);
  rmSync(saved, { recursive: true, force: true });
  cpSync(hub.home.root, join(saved, '.patchbay'), {
    recursive: true,
    filter: (path) => !REWRITTEN.test(relative(hub.home.root, path)),
  });
  cpSync(join(hub.folder, '.cursor'), join(saved, '.cursor'), { recursive: true });
  writeFileSync(join(saved, 'expected.json'), `${JSON.stringify(expected, null, 1)}\n`);
  replaceIn(saved, [
    [hub.folder, STAND_INS.folder],
    [process.execPath, STAND_INS.node],
    ...[provider.url, remote.origin, sentry.url, registry.url].map((url) => [url, STAND_INS.peer]),
  ]);
  const local = filesIn(saved).filter((path) => [ROOT, hub.folder].some((own) => readFileSync(path).includes(own)));
  if (local.length > 0) throw new Error(`A path of this machine is left in ${local.join(', ')}.`);
} finally {
  provider.close();
  await Promise.all([hub.dispose(), remote.stop(), sentry.close(), registry.close()]);
}
