import picomatch from 'picomatch';

const MOST_STARS = 8;
const matchers = new Map<string, (name: string) => boolean>();

/** Why a pattern could never be a glob over tool names, if it could not. */
export function globProblem(pattern: string): string | undefined {
  const stray = /[^\w*?{},[\]-]/.exec(pattern)?.[0];
  if (pattern === '' || stray)
    return `a pattern has letters, digits, "_" and the wildcards * ? [] {}${stray ? `, not "${stray}"` : ''}`;
  if (pattern.length > 200 || pattern.split('*').length > MOST_STARS + 1)
    return `a pattern has at most 200 characters and ${MOST_STARS} stars`;
  const outside = pattern.replace(/\[[\w-]+\]|\{[\w*?]*(?:,[\w*?]*)+\}/g, '');
  if (outside.includes('-')) return 'tool names have "_" where a server\'s id has "-"';
  return /[{}[\],]/.test(outside) ? 'a pattern writes a choice as {one,other} or [abc]' : undefined;
}

/** In any letter case, so that a slip of the shift key cannot leave a tool unblocked. */
export function matchesGlob(pattern: string, name: string): boolean {
  if (!matchers.has(pattern)) matchers.set(pattern, matcherFor(pattern));
  return matchers.get(pattern)?.(name) ?? false;
}

/** Setting tools in bulk makes hundreds of rules that each name one, and every tool is tried against them all. */
function matcherFor(pattern: string): (name: string) => boolean {
  if (!/^\w+$/.test(pattern)) return picomatch(pattern, { nocase: true });
  const lowered = pattern.toLowerCase();
  return (name) => name.length === lowered.length && name.toLowerCase() === lowered;
}
