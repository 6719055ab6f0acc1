import { spawn } from 'node:child_process';
import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError, writeFailure } from '../errors.ts';
import { connectToHub } from './address.ts';
import type { Home } from './home.ts';

export interface Launch {
  command: string;
  args: string[];
  env?: Record<string, string>;
}

/** The ways to start a hub. Each hub writes them down for the bridge, which has no other way to know. */
export interface LaunchRecord {
  version: 1;
  headless: Launch;
  desktop?: Launch;
}

/** The exit code of `patchbay serve` when another hub holds the home. */
export const EXIT_ALREADY_RUNNING = 3;
const START_TIMEOUT_MS = 30_000;
const START_LOG_BYTES = 256 * 1024;
const PROBE_BYTES = 16 * 1024;

export function readLaunchRecord(home: Home): LaunchRecord | undefined {
  try {
    return JSON.parse(readFileSync(home.launchRecord, 'utf8'));
  } catch {
    return undefined;
  }
}

/** Connects to the hub, first starting it detached if need be: as the tray app where that can open. */
export async function connectOrStart(
  home: Home,
  socket: 'bridgeSocket' | 'apiSocket',
  headless?: Launch,
): Promise<Socket> {
  const running = await connectToHub(home, socket);
  if (running) return running;
  const record = readLaunchRecord(home);
  const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
  let failure = 'the program has moved or was removed.';
  for (const launch of [hasDisplay ? record?.desktop : undefined, headless ?? record?.headless]) {
    if (!launch || !existsSync(launch.command)) continue;
    const outcome = await startAndConnect(home, socket, launch);
    if (typeof outcome !== 'string') return outcome;
    checkRoom(home);
    failure = outcome;
  }
  throw new UserError(
    'HUB_DID_NOT_START',
    `Patchbay could not start: ${failure}`,
    `Its output is in ${home.startLog}, and "patchbay doctor" checks the rest.`,
  );
}

/** Gives the connection, or the reason why there is none. */
async function startAndConnect(
  home: Home,
  socket: 'bridgeSocket' | 'apiSocket',
  launch: Launch,
): Promise<Socket | string> {
  let attempt = startDetached(home, launch);
  for (const started = performance.now(); performance.now() - started < START_TIMEOUT_MS; await sleep(15)) {
    const { failure, lostRace } = attempt;
    const connection = await connectToHub(home, socket);
    if (connection) return connection;
    // The hub that held the home may have been on its way out.
    if (lostRace) attempt = startDetached(home, launch);
    else if (failure) return failure;
  }
  return `it did not answer within ${START_TIMEOUT_MS / 1000} seconds.`;
}

function startDetached(home: Home, { command, args, env }: Launch): { failure?: string; lostRace?: boolean } {
  const attempt: { failure?: string; lostRace?: boolean } = {};
  const log = openStartLog(home);
  const logStart = fstatSync(log).size;
  // An editor's extension host sets this variable, and it would keep the tray app from opening.
  const { ELECTRON_RUN_AS_NODE, ...inherited } = process.env;
  const child = spawn(command, args, {
    cwd: home.root,
    env: { ...inherited, ...env, PATCHBAY_HOME: home.root },
    detached: true,
    stdio: ['ignore', 'ignore', log],
    windowsHide: true,
  });
  closeSync(log);
  child.unref();
  child.on('error', (error) => {
    attempt.failure = `${error.message}.`;
  });
  child.on('exit', (code) => {
    if (code === EXIT_ALREADY_RUNNING) attempt.lostRace = true;
    else attempt.failure = readSince(home.startLog, logStart) || `it exited with code ${code}.`;
  });
  return attempt;
}

function openStartLog(home: Home): number {
  try {
    mkdirSync(home.logs, { recursive: true, mode: 0o700 });
    trimStartLog(home);
    return openSync(home.startLog, 'a', 0o600);
  } catch (error) {
    throw cannotWrite(home, error);
  }
}

/** On a full disk a hub cannot even write down why it failed. */
function checkRoom(home: Home): void {
  const probe = `${home.startLog}.${process.pid}`;
  try {
    writeFileSync(probe, Buffer.alloc(PROBE_BYTES));
  } catch (error) {
    throw cannotWrite(home, error);
  } finally {
    if (existsSync(probe)) rmSync(probe);
  }
}

function cannotWrite(home: Home, error: unknown): UserError {
  const { reason, nextStep } = writeFailure(`files in ${home.root}`, error);
  return new UserError('HOME_UNUSABLE', `Patchbay could not start, since ${reason}`, nextStep);
}

/** Empties a detached hub's stderr once it is large. In place, since a running hub holds it open. */
export function trimStartLog({ startLog }: Home): void {
  try {
    if (statSync(startLog).size > START_LOG_BYTES) truncateSync(startLog);
  } catch {
    // No hub has been started detached yet.
  }
}

function readSince(path: string, offset: number): string {
  return existsSync(path) ? readFileSync(path).subarray(offset).toString().trim().slice(-2000) : '';
}
