import { z } from 'zod';
import { readDisposable, writeJson } from '../../../servers/kit/files/json-file.ts';
import { messageOf } from '../../errors.ts';
import { type Home, OWNER_VARIABLE } from '../../home/home.ts';
import { log } from '../../log.ts';
import { endTree } from './end-tree.ts';
import { hasVariable, readProcesses } from './process-table.ts';

const recordSchema = z.object({
  version: z.literal(1),
  children: z.array(z.object({ pid: z.int().min(2), started: z.string().optional() })),
});
type Child = z.output<typeof recordSchema>['children'][number];

/** Writes down the hub's children, so that the next hub can end those that a crash left behind. */
export class Children {
  readonly #home: Home;
  readonly #living = new Set<Child>();

  constructor(home: Home) {
    this.#home = home;
  }

  /** Returns the function to call once the child has gone. */
  remember(pid: number): () => void {
    const child: Child = { pid };
    this.#living.add(child);
    void readProcesses(pid).then(([row]) => {
      child.started = row?.started;
      this.#save();
    });
    return () => {
      this.#living.delete(child);
      this.#save();
    };
  }

  /** Ends only what is provably ours: a number alone may belong to another program by now. */
  async endLeftovers(): Promise<void> {
    const recorded = readDisposable(this.#home.children, recordSchema)?.children ?? [];
    if (recorded.length === 0) return;
    const table = await readProcesses();
    const mark = `${OWNER_VARIABLE}=${this.#home.root}`;
    await Promise.all(
      recorded.map(async ({ pid, started }) => {
        const isSame = table.some((row) => row.pid === pid && row.started === started);
        const group = isSame ? [] : table.filter((row) => row.group === pid);
        const marked = await Promise.all(group.map((row) => hasVariable(row.pid, mark)));
        if (isSame || marked.includes(true)) await endTree(pid);
      }),
    );
    this.#save();
  }

  #save(): void {
    try {
      writeJson(this.#home.children, { version: 1, children: [...this.#living] });
    } catch (error) {
      // A full disk is no reason to stop a server.
      log.warn(messageOf(error));
    }
  }
}
