import { isReservedId } from '../../upstream/check-server.ts';

const LONGEST_ID = 36;

/** The nearest to `name` that a server's id can be. */
export function idOf(name: string): string {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w-]+/g, '-');
  return (
    plain
      .replace(/^[^A-Za-z]+/, '')
      .slice(0, LONGEST_ID)
      .replace(/-+$/, '') || 'server'
  );
}

export function freeId(name: string, takenIds: string[]): string {
  const taken = new Set(takenIds.map((id) => id.toLowerCase()));
  const base = idOf(name);
  let id = base;
  for (let count = 2; taken.has(id.toLowerCase()) || isReservedId(id); count++) id = `${base}-${count}`;
  return id;
}
