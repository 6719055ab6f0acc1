import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { readDisposable, writeJson } from '../../../servers/kit/files/json-file.ts';
import { messageOf } from '../../errors.ts';
import { type Home, OWNER_VARIABLE } from '../../home/home.ts';
import { log } from '../../log.ts';
import { endTree } from './end-tree.ts';
import { hasVariable, type ProcessRow, readProcesses } from './process-table.ts';

/** Finds a child whose hub died before it could write down the process id. */
const TAG_VARIABLE = 'PATCHBAY_CHILD';

const recordSchema = z.object({
  version: z.literal(1),
  children: z.array(z.object({ tag: z.string(), pid: z.int().min(2).optional(), started: z.string().optional() })),
});
type Child = z.output<typeof recordSchema>['children'][number];

/** Writes down the hub's children, so that the next hub can end those that a crash left behind. */
export class Children {
  readonly #home: Home;
  readonly #living = new Set<Child>();

  constructor(home: Home) {
    this.#home = home;
  }

  /** `start` must add `env` to the child's environment. Call `forget` once the child has gone. */
  async remember<Started extends { pid?: number }>(
    start: (env: Record<string, string>) => Promise<Started>,
  ): Promise<{ child: Started; forget(): void }> {
    const record: Child = { tag: randomUUID() };
    const forget = (): void => {
      this.#living.delete(record);
      this.#save();
    };
    this.#living.add(record);
    this.#save();
    try {
      const child = await start({ [TAG_VARIABLE]: record.tag });
      void readProcesses(child.pid).then(([row]) => {
        Object.assign(record, { pid: child.pid, started: row?.started });
        this.#save();
      });
      return { child, forget };
    } catch (error) {
      forget();
      throw error;
    }
  }

  /** Ends only what is provably ours: a number alone may belong to another program by now. */
  async endLeftovers(): Promise<void> {
    const recorded = readDisposable(this.#home.children, recordSchema)?.children ?? [];
    if (recorded.length === 0) return;
    const table = await readProcesses();
    const mark = `${OWNER_VARIABLE}=${this.#home.root}`;
    await Promise.all(
      recorded.map(async ({ tag, pid, started }) => {
        if (pid === undefined) return endTagged(tag, table);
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

async function endTagged(tag: string, table: ProcessRow[]): Promise<void> {
  for (const { pid } of table.filter(({ pid, group }) => pid === group))
    if (await hasVariable(pid, `${TAG_VARIABLE}=${tag}`)) await endTree(pid);
}
