import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stringify as toToml } from 'smol-toml';
import { stringify as toYaml } from 'yaml';
import { adapterFor } from '../../app/clients/adapters/all.ts';
import { ChangeLog } from '../../app/clients/change-log.ts';
import { Clients } from '../../app/clients/clients.ts';
import { valueAt } from '../../app/clients/editors/editor.ts';
import { editorFor } from '../../app/clients/editors/editors.ts';
import { Importer } from '../../app/clients/import/importer.ts';
import { homeAt } from '../../app/home/home.ts';
import { SecretStore } from '../../app/secrets/secret-store.ts';
import { SettingsStore } from '../../app/settings/settings-store.ts';
import { ServerEditor } from '../../app/upstream/server-editor.ts';
import { scratchFolder } from '../support/scratch.ts';

const WRITERS = { json: (value) => JSON.stringify(value, null, 2), toml: toToml, yaml: toYaml };

/** Spells a variable, such as `ref('env:TOKEN')`. */
export const ref = (name: string) => `\${${name}}`;

/** The real importer, settings and secrets in a scratch home, over a keychain in memory. No server starts. */
export function scratchImporter(env: Record<string, string> = {}, platform = 'linux') {
  const scratch = scratchFolder();
  const folder = scratch.path;
  const home = homeAt(join(folder, '.patchbay'));
  mkdirSync(home.root);
  const keychain = new Map<string, string>();
  const settings = new SettingsStore(home);
  const secrets = new SecretStore(home.secrets, () => ({
    entryLimit: 10_000,
    get: async (account) => keychain.get(account) ?? null,
    set: async (account, value) => void keychain.set(account, value),
    delete: async (account) => void keychain.delete(account),
  }));
  const saved = (id: string) => settings.current.servers.find((server) => server.id === id);
  const starts = { tryOut: async (_id: string) => {} };
  const get = (id) => ({ settings: saved(id), tryOut: () => starts.tryOut(id), stop: async () => {} });
  const editor = new ServerEditor({ settings, secrets, servers: { get, applied: async () => {} } });
  const machine = { platform, homeFolder: folder, env };
  const machineFor = async () => machine;
  const entryFor = (client) => ({ command: home.launcher, args: ['connect', '--client', client] });
  const clients = new Clients({ home, clientChanges: new ChangeLog(home.clientChanges), machineFor, entryFor });

  function write(relative: string, content: string | Buffer | object) {
    const path = relative.startsWith(folder) ? relative : join(folder, relative);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : WRITERS.json(content));
    return path;
  }

  /** Gives a client a config with these servers, in its own syntax and place. */
  async function config(client: string, servers: object, others = {}) {
    const { syntax, locate } = adapterFor(client);
    const { path, maps } = (await locate(machine)).files.find(({ use }) => use === 'install');
    const map = maps.at(-1);
    write(path, WRITERS[syntax]({ ...others, ...map.reduceRight((inner, key) => ({ [key]: inner }), servers) }));
    const text = () => readFileSync(path, 'utf8');
    const root = () => editorFor(syntax, path).parse(text());
    return { path, text, root, servers: () => valueAt(root(), map) ?? {} };
  }

  return {
    folder,
    home,
    settings,
    editor,
    clients,
    keychain,
    starts,
    importer: new Importer({ home, settings, secrets, editor, clients, machineFor }),
    write,
    config,
    saved,
    ids: () => settings.current.servers.map(({ id }) => id),
    secret: (id: string, key: string) => secrets.get(`server/${id}/${key}`),
    /** All that Patchbay has stored, but for the backups. */
    stored: () =>
      readdirSync(home.root, { withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map(({ name }) => readFileSync(join(home.root, name), 'utf8'))
        .join('\n'),
    [Symbol.dispose]: scratch.remove,
  };
}
