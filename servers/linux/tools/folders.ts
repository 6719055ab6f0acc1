import { z } from 'zod';
import { absolutePath } from '../absolute-path.ts';
import type { Output } from '../shell/script.ts';
import { defineMachineTool, type MachineContext, topN } from './machine-tool.ts';
import { isoTime } from './parse.ts';

const input = {
  path: absolutePath.describe("A folder's full path."),
  order_by: z.enum(['name', 'size', 'modified']).default('name').describe('What to order the entries by.'),
  sort: z
    .enum(['ascending', 'descending'])
    .default('ascending')
    .describe('Descending puts the largest or newest first.'),
  top_n: topN(1000),
};
type Order = z.output<z.ZodObject<typeof input>>;

const Entry = z.object({ name: z.string(), size_bytes: z.number().optional(), modified_at: z.string() });
type Entry = z.output<typeof Entry>;

export const listFiles = defineMachineTool({
  name: 'list_files',
  title: 'List files',
  description:
    'The regular files directly in a folder, with their sizes and times. Use it to find a log or a large file.',
  input,
  output: z.object({ path: z.string(), total: z.int(), files: z.array(Entry) }),
  async run(args, context) {
    const [found] = await context.machine.run(find(args.path, 'f'));
    const files = entriesOf(found, context);
    return { path: args.path, total: files.length, files: ordered(files, args) };
  },
});

export const listDirectories = defineMachineTool({
  name: 'list_directories',
  title: 'List folders',
  description:
    'The folders directly in a folder. Ordered by size, each has the size of all that is in it on this file system, ' +
    'which takes longer: use that to find what fills a disk.',
  input,
  output: z.object({ path: z.string(), total: z.int(), directories: z.array(Entry) }),
  async run(args, context) {
    const du = ['du', '--bytes', '--null', '--one-file-system', '--max-depth=1', '--', `${args.path}/.`];
    const [found, used] = await context.machine.run(find(args.path, 'd'), args.order_by === 'size' ? du : ['true']);
    const entries = entriesOf(found, context);
    const sizes = new Map(
      recordsOf(used, context).map((record) => [
        record.slice(record.lastIndexOf('/') + 1),
        Number.parseInt(record, 10),
      ]),
    );
    const directories = entries.map((entry) => ({ ...entry, size_bytes: sizes.get(entry.name) }));
    if (args.order_by === 'size' && directories.some(({ size_bytes }) => size_bytes === undefined))
      context.note('A folder with no size is on another file system.');
    return { path: args.path, total: directories.length, directories: ordered(directories, args) };
  },
});

/** The slash follows a link to a folder, and makes a file an error. */
function find(path: string, type: 'f' | 'd'): string[] {
  return ['find', `${path}/`, '-mindepth', '1', '-maxdepth', '1', '-type', type, '-printf', String.raw`%s/%T@/%f\0`];
}

/** find and du go on past what they cannot read, and then exit with 1. */
function recordsOf(output: Output, { machine, note }: MachineContext): string[] {
  const isPartial = output.status === 1 && output.bytes.length > 0;
  if (isPartial) note(`${output.program} could not read everything, so some of it is not counted.`);
  return (isPartial ? output.bytes.toString() : machine.text(output)).split('\0').slice(0, -1);
}

function entriesOf(found: Output, context: MachineContext): Entry[] {
  return recordsOf(found, context).map((record) => {
    const [size, time, name = ''] = record.split('/');
    return { name, size_bytes: Number(size), modified_at: isoTime(Number(time)) };
  });
}

function ordered(entries: Entry[], { order_by, sort, top_n }: Order): Entry[] {
  const keyOf = ({ name, size_bytes = -1, modified_at }: Entry) =>
    ({ name, size: size_bytes, modified: modified_at })[order_by];
  const compare = <Key>(a: Key, b: Key): number => Number(a > b) - Number(a < b);
  const direction = sort === 'ascending' ? 1 : -1;
  return entries.toSorted((a, b) => direction * compare(keyOf(a), keyOf(b)) || compare(a.name, b.name)).slice(0, top_n);
}
