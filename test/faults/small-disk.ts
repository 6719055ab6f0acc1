import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, rmSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, TestHub } from '../support/hub.ts';
import { findProgram } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { MIB } from './support.ts';

const DISK_MIB = 24;
const OWN_MOUNTS = ['--map-root-user', '--mount'];

/** Whether this system lets a test have mounts that no other process sees. */
export function canMount(): boolean {
  if (!findProgram('unshare', 'util-linux') || !findProgram('nsenter', 'util-linux')) return false;
  if (spawnSync('unshare', [...OWN_MOUNTS, 'mount', '-t', 'tmpfs', 'tmpfs', tmpdir()]).status === 0) return true;
  const advice = 'User namespaces are switched off. Allow "unshare --map-root-user" to run the tests of a full disk.';
  if (process.env.CI === 'true') throw new Error(advice);
  console.warn(advice);
  return false;
}

/** A home on a disk of its own, which exists only for the hub and its commands. The test sees it through /proc. */
export async function homeOnSmallDisk() {
  const disk = scratchFolder();
  const script = `mount -t tmpfs -o size=${DISK_MIB}m tmpfs "$0" && echo && exec cat`;
  const holder = spawn('unshare', [...OWN_MOUNTS, 'sh', '-c', script, disk.path]);
  await once(holder.stdout, 'data');
  const enter = ['--target', String(holder.pid), '--user', '--mount', '--preserve-credentials'];
  const outside = (path: string) => `/proc/${holder.pid}/root${path}`;
  // So long that the sockets go to /tmp, where the test can reach them.
  const root = join(disk.path, 'a home with a long name '.repeat(4).trim());
  const hub = await TestHub.create({
    command: ['nsenter', ...enter, process.execPath, join(ROOT, 'bin/patchbay.js')],
    env: { PATCHBAY_HOME: root },
  });
  cpSync(hub.home.root, outside(root), { recursive: true });
  rmSync(hub.home.root, { recursive: true });
  symlinkSync(outside(root), hub.home.root);
  const filler = outside(join(disk.path, 'filler'));
  return {
    hub,
    root,
    fill(leaveBytes = 0) {
      // Until it fails, since the hub may be writing too.
      expect(() => writeFileSync(filler, Buffer.alloc(DISK_MIB * MIB))).toThrow('ENOSPC');
      truncateSync(filler, statSync(filler).size - leaveBytes);
    },
    free: () => rmSync(filler),
    makeReadOnly: () => execFileSync('nsenter', [...enter, 'mount', '--bind', '-o', 'ro', root, root]),
    makeWritable: () => execFileSync('nsenter', [...enter, 'umount', '--lazy', root]),
    async [Symbol.asyncDispose]() {
      await hub.dispose();
      holder.kill();
      await once(holder, 'exit');
      disk.remove();
    },
  };
}
