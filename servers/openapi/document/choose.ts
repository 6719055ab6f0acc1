import { UserError } from '../../kit/errors.ts';
import type { Settings } from '../manifest.ts';
import { isReading, type Operation } from './operations.ts';

const EXAMPLES = 8;

/** A pattern that matches nothing is an error, since a mistyped exclusion would offer what it was meant to hide. */
export function chooseOperations(all: Operation[], { operations: patterns, read_only }: Settings): Operation[] {
  const matching = (pattern: string): Operation[] => {
    const glob = new RegExp(`^${pattern.split('*').map(RegExp.escape).join('.*')}$`, 'i');
    const found = all.filter((operation) => labelsOf(operation).some((label) => glob.test(label)));
    if (found.length > 0) return found;
    throw new UserError('BAD_SETTING', `No operation matches "${pattern}".`, examplesFrom(all));
  };
  const wanted = patterns.filter((pattern) => !pattern.startsWith('!'));
  const included = new Set(wanted.length > 0 ? wanted.flatMap(matching) : all);
  const excluded = new Set(patterns.flatMap((pattern) => (pattern.startsWith('!') ? matching(pattern.slice(1)) : [])));
  return all.filter((each) => included.has(each) && !excluded.has(each) && (!read_only || isReading(each)));
}

function labelsOf({ name, id, method, path, tags }: Operation): string[] {
  return [name, id, `${method} ${path}`, ...tags.map((tag) => `tag:${tag}`)];
}

function examplesFrom(all: Operation[]): string {
  const tags = [...new Set(all.flatMap(({ tags }) => tags))].slice(0, EXAMPLES).map((tag) => `tag:${tag}`);
  const names = all.slice(0, EXAMPLES).map(({ name }) => name);
  return `Change operations in this server's settings. The document has ${all.length}, such as ${[...names, ...tags].join(', ')}.`;
}
