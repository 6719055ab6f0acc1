import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { type ApiClient, socketClient } from '../../app/api/socket-client.ts';
import { stopRunningHub } from '../../app/api/stop-running-hub.ts';
import { connectToHub } from '../../app/home/address.ts';
import { type Home, homeAt } from '../../app/home/home.ts';
import { freePort, scratchFolder } from './scratch.ts';

export const ROOT = join(import.meta.dirname, '../..');

/** Shared by all the scratch homes, which would otherwise each compile the same code. */
const CODE_CACHE = { NODE_COMPILE_CACHE: join(ROOT, 'node_modules/.cache/node') };

export interface HubSetup {
  /** Merged into settings.json before the first start. */
  settings?: Record<string, unknown>;
  env?: Record<string, string>;
  /** The `patchbay` command, where it is not this checkout's. */
  command?: string[];
}

/** The built Patchbay in a scratch home, kept away from the developer's keychain, client configs and network. */
export class TestHub {
  /** Stands in for the user's home folder. */
  readonly folder: string;
  readonly home: Home;
  readonly env: Record<string, string>;
  readonly api: ApiClient;
  url = '';
  pid = 0;
  readonly #command: string[];
  readonly #scratch = scratchFolder();
  readonly #children = new Set<ChildProcess>();

  private constructor({ env, command = [process.execPath, join(ROOT, 'bin/patchbay.js')] }: HubSetup) {
    this.folder = this.#scratch.path;
    this.home = homeAt(join(this.folder, '.patchbay'));
    this.#command = command;
    const PATH = `${dirname(process.execPath)}:/usr/bin:/bin`;
    this.env = {
      HOME: this.folder,
      USERPROFILE: this.folder,
      PATCHBAY_HOME: this.home.root,
      PATH,
      SHELL: '/bin/sh',
      ...CODE_CACHE,
      ...env,
    };
    this.api = socketClient(
      async () => (await connectToHub(this.home, 'apiSocket')) ?? Promise.reject(new Error('No hub is running.')),
    );
  }

  /** A home with no hub running yet. */
  static async create(setup: HubSetup = {}): Promise<TestHub> {
    const hub = new TestHub(setup);
    const discovery = { interface: '127.0.0.1', port: await freePort() };
    // Nothing listens there, so no test can reach the real registry.
    const registryUrl = `http://127.0.0.1:${await freePort()}`;
    mkdirSync(hub.home.root);
    writeFileSync(
      hub.home.settings,
      JSON.stringify({ version: 1, useKeychain: false, discovery, registryUrl, ...setup.settings }),
    );
    return hub;
  }

  static async start(setup?: HubSetup): Promise<TestHub> {
    const hub = await TestHub.create(setup);
    await hub.start();
    return hub;
  }

  async start(): Promise<void> {
    const child = this.spawn(['serve', '--json']);
    const stderr = text(child.stderr);
    const failed = once(child, 'exit').then(async () =>
      Promise.reject(new Error(`The hub did not start: ${await stderr}`)),
    );
    const [printed] = await Promise.race([once(child.stdout, 'data'), failed]);
    Object.assign(this, JSON.parse(printed));
  }

  /** Starts a command, and ends it at `dispose` if it is still running. */
  spawn(args: string[], env: Record<string, string> = {}) {
    const [program = '', ...rest] = this.#command;
    const child = spawn(program, [...rest, ...args], { env: { ...this.env, ...env }, cwd: this.folder });
    child.stdin.on('error', () => {});
    this.#children.add(child.once('exit', () => this.#children.delete(child)));
    return child;
  }

  async run(args: string[], input: string | Buffer = '', env?: Record<string, string>) {
    const child = this.spawn(args, env);
    child.stdin.end(input);
    const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
    return { code, stdout, stderr };
  }

  /** Runs a command with --json, and throws if it fails. */
  async json(args: string[], input?: string) {
    const { code, stdout, stderr } = await this.run(['--json', ...args], input);
    if (code !== 0) throw new Error(`"patchbay ${args.join(' ')}" failed: ${stderr}`);
    return JSON.parse(stdout);
  }

  /** The text of every file in the home. */
  storedText(): string {
    const files = readdirSync(this.home.root, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    return files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1')).join('\n');
  }

  async stop(): Promise<void> {
    await stopRunningHub(this.home, 'quit');
  }

  async dispose(): Promise<void> {
    await this.stop();
    // Not SIGKILL, which a command on an old Node could not pass on to the Node that it switched to.
    for (const child of this.#children) for (const signal of ['SIGTERM', 'SIGCONT'] as const) child.kill(signal);
    this.#scratch.remove();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}
