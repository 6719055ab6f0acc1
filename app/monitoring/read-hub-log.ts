import type { Home } from '../home/home.ts';
import type { LogEntry } from '../log.ts';
import { lastLines } from './rotating-file.ts';

export interface HubLogLine {
  time: string;
  level: LogEntry['level'];
  msg: string;
  stack?: string;
}

/** The last entries, oldest first. It needs no running hub. */
export function readHubLog(home: Home, count: number): HubLogLine[] {
  return lastLines(home.hubLog, count).flatMap((line) => {
    try {
      const entry = JSON.parse(line);
      return typeof entry?.msg === 'string' ? [entry] : [];
    } catch {
      // A crash or a full disk can leave half a line.
      return [];
    }
  });
}
