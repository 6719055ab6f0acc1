import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Reports } from '../../servers/kit/reports.ts';
import { UserError } from '../errors.ts';
import type { Home } from '../home/home.ts';

const SIGNS: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#39;': "'" };

export interface Report {
  name: string;
  server: string;
  title: string;
  writtenAt: string;
  path: string;
}

/** What any bundled server has written, newest first. The server need not be running. */
export function listReports(home: Home): Report[] {
  return filesIn(home)
    .map((file) => read(file).report)
    .sort((a, b) => b.writtenAt.localeCompare(a.writtenAt));
}

export function readReport(home: Home, name: string): ReturnType<typeof read> {
  return read(find(home, name));
}

export function deleteReport(home: Home, name: string): void {
  rmSync(find(home, name).path);
}

type ReportFile = Pick<Report, 'name' | 'server' | 'path'>;

function filesIn({ serverData }: Home): ReportFile[] {
  const servers = statSync(serverData, { throwIfNoEntry: false }) ? readdirSync(serverData) : [];
  return servers.flatMap((server) => new Reports(join(serverData, server)).list().map((file) => ({ ...file, server })));
}

/** A name is only ever looked up, never made into a path. */
function find(home: Home, name: string): ReportFile {
  const found = filesIn(home).find((file) => file.name === name);
  if (found) return found;
  throw new UserError(
    'UNKNOWN_REPORT',
    `There is no report "${name}". It may have been deleted.`,
    'See the list of reports, or call its tool again.',
  );
}

function read(file: ReportFile): { report: Report; html: string } {
  const html = readFileSync(file.path, 'utf8');
  const title =
    /<title>([^<]+)/.exec(html)?.[1]?.replace(/&[#\w]+;/g, (entity) => SIGNS[entity] ?? entity) ?? file.name;
  return { report: { ...file, title, writtenAt: statSync(file.path).mtime.toISOString() }, html };
}
