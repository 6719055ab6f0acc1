import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

export interface ProcessRow {
  pid: number;
  parent: number;
  group: number;
  /** With the pid, this tells a process from a later one that took its number. */
  started: string;
}

/** Living processes, or only the one with `pid`. Empty if the system will not say. */
export async function readProcesses(pid?: number): Promise<ProcessRow[]> {
  if (process.platform === 'linux') return (pid ? [String(pid)] : readdirSync('/proc')).flatMap(readLinuxProcess);
  const table = await (process.platform === 'win32' ? listWindows(pid) : listPosix(pid));
  return [...table.matchAll(/^\s*(\d+)\s+(\d+)\s+(\d+)\s+[^Z\s]\S*\s+(.+?)\s*$/gm)].map((row) => ({
    pid: Number(row[1]),
    parent: Number(row[2]),
    group: Number(row[3]),
    started: String(row[4]),
  }));
}

/** Whether a process was started with `NAME=value` in its environment. Windows cannot tell. */
export async function hasVariable(pid: number, assignment: string): Promise<boolean> {
  if (process.platform === 'linux') return readProc(String(pid), 'environ').split('\0').includes(assignment);
  if (process.platform === 'win32') return false;
  return `${(await output('/bin/ps', ['-Eww', '-o', 'command=', '-p', String(pid)])).trim()} `.includes(
    ` ${assignment} `,
  );
}

export function windowsProgram(path: string): string {
  return join(process.env.SYSTEMROOT ?? 'C:\\Windows', 'System32', path);
}

export function output(program: string, args: string[]): Promise<string> {
  return promisify(execFile)(program, args, { windowsHide: true, maxBuffer: 16 * 1024 * 1024 }).then(
    ({ stdout }) => stdout,
    () => '',
  );
}

function readLinuxProcess(name: string): ProcessRow[] {
  const stat = /^\d+$/.test(name) ? readProc(name, 'stat') : '';
  // The program's name comes in brackets and may hold anything.
  const [state, parent, group, ...rest] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  if (!state || state === 'Z') return [];
  bootId ??= readProc('sys', 'kernel/random/boot_id').trim();
  return [{ pid: Number(name), parent: Number(parent), group: Number(group), started: `${bootId}/${rest[16]}` }];
}
let bootId: string | undefined;

function readProc(name: string, file: string): string {
  try {
    return readFileSync(`/proc/${name}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

function listPosix(pid: number | undefined): Promise<string> {
  return output('/bin/ps', [...(pid ? ['-p', String(pid)] : ['-ax']), '-o', 'pid=,ppid=,pgid=,stat=,lstart=']);
}

function listWindows(pid: number | undefined): Promise<string> {
  const query = `Get-CimInstance Win32_Process${pid ? ` -Filter 'ProcessId=${pid}'` : ''}`;
  const format = `% { '{0} {1} 0 R {2}' -f $_.ProcessId, $_.ParentProcessId, $_.CreationDate.Ticks }`;
  return output(windowsProgram('WindowsPowerShell\\v1.0\\powershell.exe'), [
    '-NoProfile',
    '-Command',
    `${query} | ${format}`,
  ]);
}
