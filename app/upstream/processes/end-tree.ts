import { setTimeout as sleep } from 'node:timers/promises';
import { output, type ProcessRow, readProcesses, windowsProgram } from './process-table.ts';

const SIGNAL_GRACE_MS = 1500;

/**
 * Ends a process, its group and its descendants, and returns once they are gone.
 * `askNicely` comes first, then TERM, then KILL.
 */
export async function endTree(leader: number, askNicely?: () => Promise<unknown>): Promise<void> {
  // Looked up first: once a parent has gone, nothing leads to a child that left the group.
  let members = treeOf(leader, await readProcesses());
  await askNicely?.();
  for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
    members = await survivors(leader, members);
    await Promise.all(members.map(({ pid }) => kill(pid, signal)));
    for (const sent = performance.now(); members.length > 0 && performance.now() - sent < SIGNAL_GRACE_MS; ) {
      await sleep(20);
      members = await survivors(leader, members);
    }
    if (members.length === 0) return;
  }
}

function treeOf(leader: number, table: ProcessRow[]): ProcessRow[] {
  const members = table.filter(({ pid, group }) => pid === leader || group === leader);
  for (const member of members) {
    members.push(...table.filter((row) => row.parent === member.pid && !members.includes(row)));
  }
  return members;
}

async function survivors(leader: number, members: ProcessRow[]): Promise<ProcessRow[]> {
  const isMember = ({ pid, started }: ProcessRow): boolean =>
    members.some((row) => row.pid === pid && row.started === started);
  return (await readProcesses()).filter((row) => row.group === leader || isMember(row));
}

async function kill(pid: number, signal: NodeJS.Signals): Promise<void> {
  if (process.platform === 'win32') {
    await output(windowsProgram('taskkill.exe'), ['/pid', String(pid), '/t', '/f']);
    return;
  }
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended by itself.
  }
}
