import { withQuery } from '../query-params.ts';

export const REPORTS_PATH = '/activity/reports';

export function reportPath(name: string): string {
  return withQuery(REPORTS_PATH, { name });
}

/** Where the window shows a link's target, if that is a bundled server's report. The hub decides whether it exists. */
export function reportPathOf(uri: string): string | undefined {
  const name = /^file:.*\/data\/[\w-]+\/reports\/([\w-]+)\.html$/.exec(uri)?.[1];
  return name && reportPath(name);
}
