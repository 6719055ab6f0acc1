import { createHash } from 'node:crypto';

/** Short enough for every client's own prefix. */
const LONGEST = 45;
const HASH_LENGTH = 6;

export interface Named {
  server: string;
  name: string;
}

/**
 * The name that clients see for each item: `<server>_<name>` in letters, digits and `_`, all distinct.
 * Where two would be alike, the server that was added first keeps the plain one, so adding a server renames nothing.
 */
export function exposedNames(items: readonly Named[]): string[] {
  const rivals = Map.groupBy(items, plainName);
  const taken = new Set<string>();
  const plain = items.map((item) => {
    const name = plainName(item);
    const losesLetters = /[^\x20-\x7e]/.test(item.name);
    if (name.length > LONGEST || losesLetters || winnerOf(rivals.get(name) ?? []) !== item) return undefined;
    taken.add(name);
    return name;
  });
  return items.map((item, index) => {
    let name = plain[index];
    if (name) return name;
    for (let salt = 0; !name || taken.has(name); salt++) name = hashedName(item, salt);
    taken.add(name);
    return name;
  });
}

function plainName({ server, name }: Named): string {
  return `${server}_${name}`.replace(/[^A-Za-z0-9_]/g, '_');
}

/** Within one server, the order of its list must not matter, so only a name that needed no change can win. */
function winnerOf(rivals: Named[]): Named | undefined {
  const first = rivals.filter(({ server }) => server === rivals[0]?.server);
  return first.length === 1 ? first[0] : first.find(({ name }) => /^\w*$/.test(name));
}

function hashedName(item: Named, salt: number): string {
  const hash = createHash('sha256')
    .update(JSON.stringify([item.server, item.name, salt]))
    .digest('hex');
  const start = plainName(item)
    .slice(0, LONGEST - HASH_LENGTH - 1)
    .replace(/_+$/, '');
  return `${start}_${hash.slice(0, HASH_LENGTH)}`;
}
