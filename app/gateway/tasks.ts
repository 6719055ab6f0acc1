import { ErrorCode, objectOf, type Params, type Result, RpcError } from '../protocol/messages.ts';
import type { Caller } from '../upstream/caller.ts';
import type { Server } from '../upstream/server.ts';

const MOST_REMEMBERED = 10_000;

/** Routes requests about a task to the server that started it, and only for the client that it belongs to. */
export class Tasks {
  readonly #owners = new Map<string, { taskId: string; client: string; server: Server }>();

  /** Takes any result, and remembers the task in it if there is one. */
  note(client: string, server: Server, result: Result): void {
    const taskId = result.resultType === 'task' ? result.taskId : objectOf(result.task).taskId;
    if (typeof taskId !== 'string') return;
    if (this.#owners.size >= MOST_REMEMBERED) this.#owners.delete(this.#owners.keys().next().value as string);
    this.#owners.set(keyOf(client, taskId), { taskId, client, server });
  }

  owns(client: string, server: Server, taskId: unknown): boolean {
    return this.#owners.get(keyOf(client, taskId))?.server === server;
  }

  serverOf(client: string, taskId: unknown): Server {
    const server = this.#owners.get(keyOf(client, taskId))?.server;
    if (!server) throw new RpcError(ErrorCode.invalidParams, `Task not found: ${String(taskId)}`);
    return server;
  }

  /** A shared server would list other clients' tasks too, so each of the caller's own is asked about instead. */
  async list(params: Params, caller: Caller): Promise<Result> {
    const own = [...this.#owners.values()].filter(({ client }) => client === caller.client);
    const answers = await Promise.allSettled(
      own.map(({ server, taskId }) => server.request('tasks/get', { ...params, taskId }, caller)),
    );
    return { tasks: answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : [])) };
  }
}

function keyOf(client: string, taskId: unknown): string {
  return JSON.stringify([client, taskId]);
}
