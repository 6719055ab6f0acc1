import { messageOf } from '../errors.ts';
import type { ClientConfig, ConfigStatus } from './client-config.ts';

export interface EntryStatus {
  state: ConfigStatus['state'] | 'unreadable';
  /** What is wrong and what to do about it. It can be set in any state. */
  problem: string | null;
}

/** The state of one client's entry over all the files that should hold it. It was last written to `installedIn`. */
export async function entryStatus(name: string, configs: ClientConfig[], installedIn: string[]): Promise<EntryStatus> {
  let statuses: ConfigStatus[];
  try {
    statuses = await Promise.all(configs.map((config) => config.status()));
  } catch (error) {
    return { state: 'unreadable', problem: messageOf(error) };
  }
  const broken = statuses.find(({ state }) => state === 'needs-repair');
  if (broken) return broken;

  const problem = statuses.find((status) => status.problem)?.problem ?? null;
  const lacking = configs.filter((_, index) => statuses[index]?.state === 'not-installed').map(({ path }) => path);
  if (lacking.length === 0) return { state: 'installed', problem };
  if (lacking.length < configs.length) {
    return {
      state: 'needs-repair',
      problem: `The entry is missing from ${lacking.join(' and ')}. Install again to add it.`,
    };
  }
  const lost = lacking.find((path) => installedIn.includes(path));
  if (!lost || problem) return { state: 'not-installed', problem };
  return {
    state: 'needs-repair',
    problem: `The entry has gone from ${lost}. ${name} may have saved over it: quit it fully, then install again. If you removed it yourself, uninstall.`,
  };
}
