import { posix, win32 } from 'node:path';
import { type ForeignField, ForeignForm, plainText } from '../foreign-form.ts';
import type { Offer, Values } from '../offer.ts';
import type { BundleManifest } from './manifest.ts';
import { refusal } from './refusal.ts';

const VARIABLE = /\$\{([^{}]+)\}/g;
const SETTING = 'user_config.';
const SYSTEMS: Record<string, string> = { darwin: 'macOS', win32: 'Windows', linux: 'Linux' };
const TYPES = new Map<unknown, ForeignField['type']>([
  ['number', 'number'],
  ['boolean', 'boolean'],
  ['directory', 'path'],
  ['file', 'path'],
]);

export interface BundlePlace {
  /** Where the bundle's files will be. */
  folder: string;
  homeFolder: string;
  platform: NodeJS.Platform;
  /** What "python" is called here. */
  python?: string;
}

interface Launch {
  command: string;
  args: string[];
  env: Record<string, string>;
}

/** The form and the command that a manifest describes. `ownProgram` is the command's path within the bundle. */
export function bundleOffer(manifest: BundleManifest, place: BundlePlace): Offer & { ownProgram?: string } {
  const paths = place.platform === 'win32' ? win32 : posix;
  const fixed = new Map([
    ['__dirname', place.folder],
    ['HOME', place.homeFolder],
    ...['Desktop', 'Documents', 'Downloads'].map(
      (name) => [name.toUpperCase(), paths.join(place.homeFolder, name)] as const,
    ),
    ['pathSeparator', paths.sep],
    ['/', paths.sep],
  ]);
  const withFixed = (text: string): string => text.replace(VARIABLE, (whole, name) => fixed.get(name) ?? whole);
  const { form, keys } = settingsOf(manifest, withFixed);
  const launch = launchOf(manifest, place.platform);

  /** One pass, so that a value is never read as a variable. Gives nothing if a setting has no value. */
  const fill = (template: string, values: Values): string[] => {
    const valuesOf = (name: string): string[] => [values[keys.get(name) ?? ''] ?? []].flat().map(String);
    const settings = [...template.matchAll(VARIABLE)].map(([, name = '']) => name).filter(isSetting);
    if (settings.some((name) => valuesOf(name).length === 0)) return [];
    if (template === `\${${settings[0]}}`) return valuesOf(settings[0] ?? '');
    return [
      template.replace(VARIABLE, (whole, name: string) =>
        isSetting(name) ? valuesOf(name).join(paths.delimiter) : (fixed.get(name) ?? whole),
      ),
    ];
  };
  const commandFor = (values: Values): string => {
    const [command] = fill(launch.command, values);
    if (!command) throw refusal('its command comes from a setting that has no value', 'Fill in that setting.');
    return programPath(command, manifest, place);
  };
  const program = launch.command.includes(`\${${SETTING}`) ? undefined : commandFor({});
  const ownProgram = program?.startsWith(place.folder + paths.sep) ? paths.relative(place.folder, program) : undefined;

  return {
    name: manifest.name,
    title: plainText(manifest.display_name ?? '', 100) || plainText(manifest.name, 100),
    description: plainText(manifest.description ?? ''),
    version: plainText(manifest.version, 40),
    homepage: manifest.homepage,
    notes: notesOf(manifest),
    ownProgram,
    needs: program && !ownProgram ? { program } : undefined,
    form: form.schema,
    source: (values) => ({
      type: 'command',
      command: commandFor(values),
      args: launch.args.flatMap((arg, index) => {
        const next = launch.args[index + 1] ?? '';
        return isFlagOf(arg, next) && fill(next, values).length === 0 ? [] : fill(arg, values);
      }),
      env: Object.fromEntries(
        Object.entries(launch.env).flatMap(([name, template]) => {
          const texts = fill(template, values);
          return texts.length > 0 ? [[name, texts.join(paths.delimiter)]] : [];
        }),
      ),
      cwd: place.folder,
    }),
  };
}

function isSetting(name: string): boolean {
  return name.startsWith(SETTING);
}

/** Whether `flag` only introduces the setting in `next`, as "--port" does `${user_config.port}`. */
function isFlagOf(flag: string, next: string): boolean {
  const letters = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
  const setting = /^\$\{user_config\.([^{}]+)\}$/.exec(next)?.[1];
  return setting !== undefined && /^--\w[\w-]*$/.test(flag) && letters(setting).includes(letters(flag));
}

function settingsOf(
  { user_config }: BundleManifest,
  withFixed: (text: string) => string,
): { form: ForeignForm; keys: Map<string, string> } {
  const form = new ForeignForm();
  const keys = new Map<string, string>();
  const filled = (value: unknown): unknown => (typeof value === 'string' ? withFixed(value) : value);
  for (const [name, setting] of Object.entries(user_config ?? {})) {
    const key = form.add(name, {
      ...setting,
      title: setting.title || name,
      type: TYPES.get(setting.type) ?? 'string',
      secret: setting.sensitive,
      initial: Array.isArray(setting.default) ? setting.default.map(filled) : filled(setting.default),
    });
    keys.set(SETTING + name, key);
  }
  return { form, keys };
}

/** A platform's override replaces the command, the arguments or the variables whole. */
function launchOf({ server, compatibility }: BundleManifest, platform: NodeJS.Platform): Launch {
  const platforms = compatibility?.platforms ?? [];
  if (platforms.length > 0 && !platforms.includes(platform)) {
    const names = plainText(
      platforms.map((each) => (Object.hasOwn(SYSTEMS, each) ? SYSTEMS[each] : each)).join(' and '),
    );
    throw refusal(`it runs only on ${names}`, `Look for a bundle for ${SYSTEMS[platform] ?? platform}.`);
  }
  const { type, entry_point: entry, mcp_config: config } = server;
  const own = config?.platform_overrides?.[platform];
  const env = own?.env ?? config?.env ?? {};
  const args = own?.args ?? config?.args ?? [];
  const command = own?.command ?? config?.command;
  if (command) return { command, args, env };
  if (type === 'uv' && entry) return { command: 'uv', args: ['run', entry, ...args], env };
  throw refusal('its manifest.json names no command');
}

function programPath(command: string, { server }: BundleManifest, { folder, platform, python }: BundlePlace): string {
  const paths = platform === 'win32' ? win32 : posix;
  if (command === 'python') return python ?? command;
  const isOwn = /[\\/]/.test(command) || (server.type === 'binary' && command === server.entry_point);
  if (!isOwn) return command;
  const path = paths.resolve(folder, command);
  if (!paths.isAbsolute(command) && !path.startsWith(folder + paths.sep))
    throw refusal(`its command ${plainText(command)} lies outside its folder`);
  return platform === 'win32' && paths.extname(path) === '' ? `${path}.exe` : path;
}

function notesOf({ author, compatibility }: BundleManifest): string[] {
  const by = author ? `It says that it is by ${plainText(author.name, 80)}. ` : '';
  const runtimes = Object.entries(compatibility?.runtimes ?? {}).map((pair) => pair.join(' '));
  return [
    `${by}Patchbay does not check who made a bundle.`,
    ...(runtimes.length > 0 ? [`It asks for ${plainText(runtimes.join(' and '), 100)}.`] : []),
  ];
}
