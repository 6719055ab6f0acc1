import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type Plugin } from 'vite';

const root = join(import.meta.dirname, '..');
const dist = join(root, 'dist');

/** Importing `node:http` as a module loads all that it offers lazily, `fetch` included. Taking it as it is does not. */
const builtInsAsTheyAre: Plugin = {
  name: 'built-ins-as-they-are',
  enforce: 'pre',
  resolveId: (id) =>
    /^(node:)?(http|https|util|fs|net|crypto)$/.test(id) ? `\0built-in:${id.replace('node:', '')}.cjs` : null,
  load(id) {
    const name = /^\0built-in:(.*)\.cjs$/.exec(id)?.[1];
    return name && `module.exports = process.getBuiltinModule('${name}');`;
  },
};

/** Bundles Node programs with their packages, so that an installed Patchbay needs only the keychain's. */
async function bundle(entries: Record<string, string>, { target = 'node24', isModule = true } = {}): Promise<void> {
  await build({
    configFile: false,
    root,
    publicDir: false,
    logLevel: 'warn',
    plugins: isModule ? [builtInsAsTheyAre] : [],
    ssr: { noExternal: true, external: ['electron', '@github/keytar'] },
    build: {
      ssr: true,
      target,
      outDir: dist,
      emptyOutDir: false,
      rolldownOptions: {
        input: Object.fromEntries(Object.entries(entries).map(([name, path]) => [name, join(root, path)])),
        output: {
          format: isModule ? 'es' : 'cjs',
          entryFileNames: isModule ? '[name].js' : '[name].cjs',
          chunkFileNames: '[name]-[hash].js',
          codeSplitting: Object.keys(entries).length > 1,
        },
      },
    },
  });
}

const servers = readdirSync(join(root, 'servers'))
  .filter((kind) => !kind.startsWith('example-'))
  .map((kind) => [`servers/${kind}`, `servers/${kind}/main.ts`] as const)
  .filter(([, path]) => existsSync(join(root, path)));

rmSync(dist, { recursive: true, force: true });
await bundle({ cli: 'app/cli/main.ts', ...Object.fromEntries(servers) });
// One file, because it is copied into the home. It may be run by an older Node, and starts sooner as CommonJS.
await bundle({ bridge: 'app/bridge/main.ts' }, { target: 'node20', isModule: false });
// One file, because it alone stays in the desktop app's archive, where its integrity is checked.
await bundle({ desktop: 'app/desktop/main.ts' });
// Apart from both hubs, so that neither reads the providers' SDK until the assistant is used.
await bundle({ model: 'app/assistant/model/ask-model.ts' });
// The rest is unpacked, away from the package.json that says how to read it.
writeFileSync(join(dist, 'package.json'), '{ "type": "module" }\n');
if (!process.argv.includes('--no-window')) await build({ configFile: join(root, 'vite.config.ts'), logLevel: 'warn' });
