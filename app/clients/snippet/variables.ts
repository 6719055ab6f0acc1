import { homedir } from 'node:os';
import { basename, resolve, sep } from 'node:path';
import { readText } from '../../../servers/kit/files/json-file.ts';
import { UserError } from '../../errors.ts';
import { isSecretName, looksSecret } from '../../secrets/looks-secret.ts';
import { missingValue } from '../../upstream/placeholders.ts';
import type { Machine } from '../machine.ts';

/** What a client would know as it starts a server. */
export interface Surroundings {
  client?: string;
  /** Without it, no variable of the environment and no file is read. */
  machine?: Machine;
  project?: string;
  /** The folder of the config. */
  folder?: string;
  /** What VS Code would ask for, by id. */
  inputs?: Record<string, { description?: unknown; password?: unknown; default?: unknown }>;
  /** What the person gave for values that were missing, by name. */
  values?: Record<string, string>;
}

/** A value that could not be filled in. */
export interface Need {
  name: string;
  secret: boolean;
  /** Why Patchbay does not have it, as a sentence. */
  reason: string;
}

/** Others pass `${NAME}` on as it is. The empty id is for text whose client is unknown. */
const FILL_PLAIN = ['', 'claude-code', 'vscode', 'gemini', 'goose'];

const SYNTAXES: [pattern: RegExp, clients?: string[]][] = [
  [/\$\{(?<kind>env|input|file|command|config|workspaceFolder):(?<name>[^}]+)\}/],
  [/\$\{(?<name>userHome|workspaceFolder|workspaceRoot|workspaceFolderBasename|pathSeparator|\/)\}/],
  [/\$\{(?<plain>[A-Za-z_]\w*)(?::-(?<fallback>[^}]*))?\}/, FILL_PLAIN],
  [/(?<![\w$])\$(?<plain>[A-Z_][A-Z\d_]*)\b/, ['gemini']],
  [/(?<!\w)%(?<plain>[A-Z_]\w{2,})%/, ['gemini']],
  [/\{(?<kind>env|file):(?<name>[^}]+)\}/, ['', 'opencode']],
  [/<(?<example>(?=[\w -]*?(?:your|token|key|secret|password))[\w -]{3,40})>(?![^<]*<\/)/],
  [/(?<=^|Bearer |=)(?<example>your[-_][\w-]*(?:token|key|secret|password|here))(?=$|&)/],
];

/** Fills in one entry's variables, in its client's syntax, and keeps track of what it used and what it lacks. */
export class Variables {
  readonly needs = new Map<string, Need>();
  /** Values that are secret because of where they came from, by name. */
  readonly secrets: Record<string, string> = {};
  readonly fromEnvironment = new Set<string>();
  readonly #around: Surroundings;
  readonly #pattern: RegExp;

  constructor(around: Surroundings) {
    this.#around = around;
    const spoken = SYNTAXES.filter(([, clients]) => clients?.includes(around.client ?? '') ?? true);
    this.#pattern = new RegExp(spoken.map(([{ source }]) => source).join('|'), 'gi');
  }

  get home(): string {
    return this.#around.machine?.homeFolder ?? homedir();
  }

  /** `own` names the entry's own variables, which a program such as mcp-remote fills into its arguments itself. */
  fill(text: string, own: string[] = []): string {
    return text.replace(this.#pattern, (whole: string, ...rest: unknown[]) => {
      const { kind, name = '', plain, fallback, example } = rest.at(-1) as Record<string, string | undefined>;
      if (example) return this.need(example, 'The config still holds an example there.', isSecretName(example));
      if (plain === undefined) return this.#named(kind?.toLowerCase(), name);
      const isSet = this.environment(plain) !== undefined;
      const isPartOfText = !whole.startsWith('${') && plain !== plain.toUpperCase();
      if (!isSet && (own.includes(plain) || isPartOfText)) return whole;
      return this.#variable(plain, fallback);
    });
  }

  /** A path with `~` spelled out. */
  path(text: string): string {
    return text.replace(/^~(?=$|[\\/])/, () => this.home);
  }

  environment(name: string): string | undefined {
    const env = this.#around.machine?.env ?? {};
    return Object.hasOwn(env, name) ? env[name] : undefined;
  }

  /** The text of a file, or undefined if it cannot be had. */
  file(path: string, base: string | undefined): string | undefined {
    try {
      return this.#around.machine && readText(resolve(base ?? this.home, this.path(path)));
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
  }

  /** The value that the person gave, or else a mark that it is missing. */
  need(name: string, reason: string, secret: boolean): string {
    const given = this.given(name);
    return given ? this.#used(name, given, secret) : this.lack(name, reason, secret);
  }

  lack(name: string, reason: string, secret: boolean): string {
    this.needs.set(name, { name, secret, reason });
    return missingValue(name);
  }

  given(name: string): string | undefined {
    const { values = {} } = this.#around;
    return (Object.hasOwn(values, name) && values[name]) || undefined;
  }

  #named(kind: string | undefined, name: string): string {
    if (kind === 'env') return this.#variable(...(name.split(/:-(.*)/s) as [string, string?]));
    if (kind === 'input') return this.#input(name);
    if (kind === 'file') {
      const content = this.file(name, this.#around.folder)?.trim();
      return content ? this.#used(basename(name), content, true) : this.need(name, 'That file cannot be read.', true);
    }
    if (kind) return this.need(name, 'Only the editor knows it.', isSecretName(name));
    if (/^userHome$/i.test(name)) return this.home;
    if (!/^workspace/i.test(name)) return sep;
    const folder =
      this.#around.project ??
      this.path(this.need('workspaceFolder', 'It is the folder that is open in the editor.', false));
    return /basename$/i.test(name) ? basename(folder) : folder;
  }

  #variable(name: string, fallback?: string): string {
    const value = this.given(name) ? undefined : this.environment(name);
    if (value === undefined || (value === '' && fallback !== undefined)) {
      if (fallback !== undefined && !this.given(name)) return fallback;
      const reason = this.#around.machine ? 'It is not set in your environment.' : 'It names a variable.';
      return this.need(name, reason, isSecretName(name));
    }
    this.fromEnvironment.add(name);
    return this.#used(name, value, looksSecret(name, value) && isSecretName(name));
  }

  #input(id: string): string {
    const input = this.#around.inputs?.[id];
    if (typeof input?.default === 'string' && input.default && !this.given(id))
      return this.#used(id, input.default, input.password === true);
    const what = typeof input?.description === 'string' ? ` ("${input.description}")` : '';
    const reason = `The editor asks for it${what}, and keeps it outside the config.`;
    return this.need(id, reason, input?.password === true || isSecretName(id));
  }

  #used(name: string, value: string, isSecret: boolean): string {
    if (isSecret) this.secrets[name] = value;
    return value;
  }
}
