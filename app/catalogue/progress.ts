import { excerpt } from '../secrets/excerpt.ts';

/** Says in a few words what a runner's line of stderr means. Any other line stays as it is. */
export function describeProgress(line: string): string | undefined {
  if (!line.startsWith('npm http ')) return excerpt(line.trim(), 200) || undefined;
  const path = URL.parse(/https?:\/\/\S+/.exec(line)?.[0] ?? '')?.pathname ?? '';
  const archive = /([^/]+)\.tgz$/.exec(path)?.[1];
  if (archive) return `Downloading ${archive}`;
  // Other requests under "/-/" are npm's own business, such as its audit.
  if (path === '' || path.includes('/-/')) return undefined;
  return `Looking up ${path.split('/').at(-1)?.replace(/%2f/i, '/')}`;
}
