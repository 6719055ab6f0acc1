import { asText } from '../../servers/kit/as-text.ts';
import { ErrorCode, objectOf, type Result, RpcError } from '../protocol/messages.ts';
import type { Provider } from '../upstream/provider.ts';
import type { ToolEntry } from './inventory/view.ts';

const MOST_REMEMBERED = 10_000;

/** Remembers which tool started each task, and which client it belongs to. */
export class Tasks {
  readonly #owners = new Map<string, { taskId: string; client: string; tool: ToolEntry }>();

  /** Takes any result, and remembers the task in it if there is one. */
  note(client: string, tool: ToolEntry, result: Result): void {
    const taskId = result.resultType === 'task' ? result.taskId : objectOf(result.task).taskId;
    if (typeof taskId !== 'string') return;
    if (this.#owners.size >= MOST_REMEMBERED) this.#owners.delete(this.#owners.keys().next().value as string);
    this.#owners.set(keyOf(client, taskId), { taskId, client, tool });
  }

  /** Undefined for a task that is not this client's on this server. */
  find(client: string, server: Provider, taskId: unknown): ToolEntry | undefined {
    const tool = this.#owners.get(keyOf(client, taskId))?.tool;
    return tool?.server === server ? tool : undefined;
  }

  toolOf(client: string, taskId: unknown): ToolEntry {
    const tool = this.#owners.get(keyOf(client, taskId))?.tool;
    if (!tool) throw new RpcError(ErrorCode.invalidParams, `Task not found: ${asText(taskId)}`);
    return tool;
  }

  idsOf(client: string): string[] {
    return [...this.#owners.values()].filter((task) => task.client === client).map(({ taskId }) => taskId);
  }
}

function keyOf(client: string, taskId: unknown): string {
  return JSON.stringify([client, taskId]);
}
