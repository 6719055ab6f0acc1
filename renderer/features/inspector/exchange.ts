import type { Progress } from '../../../app/protocol/definitions.ts';
import type { ErrorObject } from '../../../app/protocol/messages.ts';
import { api, problemOf } from '../../hub/api.ts';
import { asArray, asNumber, asString, type JsonObject, own } from '../../ui/json.ts';

const COMPLETION_MS = 3000;
const POLL_MS = { least: 200, usual: 1000, most: 10_000 };

export type Ending =
  | { type: 'result'; result: JsonObject }
  | { type: 'error'; error: ErrorObject }
  | { type: 'cancelled' }
  | { type: 'lost'; reason: string };

interface Request {
  /** Its name in the log, where that is not `inspector`. */
  client?: 'window';
  method: string;
  params: JsonObject;
}

interface Listener {
  progress(progress: Partial<Progress>): void;
  log(entry: JsonObject): void;
}

/** Sends a request and waits for its end. Where the server answers with a task, that is the task's end. */
export async function exchange(request: Request, signal: AbortSignal, hear: Listener): Promise<Ending> {
  let ending = await follow(request, signal, hear);
  let task = ending.type === 'result' && request.params.task ? ending.result.task : undefined;
  const taskId = asString(own(task, 'taskId'));
  if (taskId === undefined) return ending;

  const params = { taskId };
  const cancel = (): void => void follow({ method: 'tasks/cancel', params }, AbortSignal.timeout(POLL_MS.most));
  signal.addEventListener('abort', cancel);
  while (own(task, 'status') === 'working') {
    hear.progress({ message: asString(own(task, 'statusMessage')) });
    await pause(asNumber(own(task, 'pollInterval')) ?? POLL_MS.usual, signal);
    ending = await follow({ method: 'tasks/get', params }, signal, hear);
    if (ending.type !== 'result') return ending;
    task = ending.result;
  }
  // A task that needs input puts its questions while this request waits.
  return follow({ method: 'tasks/result', params }, signal, hear);
}

function pause(wantedMs: number, signal: AbortSignal): Promise<unknown> {
  const timeout = AbortSignal.timeout(Math.min(Math.max(wantedMs, POLL_MS.least), POLL_MS.most));
  return new Promise((resolve) => {
    for (const each of [signal, timeout]) each.addEventListener('abort', resolve, { once: true });
  });
}

async function follow(request: Request, signal: AbortSignal, hear?: Listener): Promise<Ending> {
  let ending: Ending | undefined;
  let reason = 'Patchbay stopped before it answered.';
  try {
    for await (const event of await api.inspector.request.mutate({ client: 'inspector', ...request }, { signal })) {
      if (event.type === 'progress') hear?.progress(event.progress as Progress);
      else if (event.type === 'log') hear?.log(event.entry);
      else if (event.type !== 'question') ending = event as Ending;
    }
  } catch (error) {
    reason = problemOf(error).reason;
  }
  return ending ?? (signal.aborted ? { type: 'cancelled' } : { type: 'lost', reason });
}

let completion: AbortController | undefined;

/** What the server suggests for one argument of a prompt or a template, given the others. */
export async function complete(ref: JsonObject, name: string, value: string, others: JsonObject): Promise<string[]> {
  completion?.abort();
  completion = new AbortController();
  const { [name]: _typed, ...context } = others;
  const ending = await follow(
    { method: 'completion/complete', params: { ref, argument: { name, value }, context: { arguments: context } } },
    AbortSignal.any([completion.signal, AbortSignal.timeout(COMPLETION_MS)]),
  );
  const values = ending.type === 'result' ? asArray(own(ending.result.completion, 'values')) : [];
  return values.filter((each) => typeof each === 'string');
}
