import { Worker } from 'node:worker_threads';
import { Failure } from '../../kit/failure.ts';
import type { Jobs, Reply } from './jobs.ts';

const MOST_AT_ONCE = 16;
const MEMORY_MB = 1024;

interface Watch {
  signal: AbortSignal;
  onProgress?(done: number): void;
}

/** Gives each job a thread, so that the server answers meanwhile and even an endless loop can be cancelled. */
export class Runner {
  readonly #entry: URL;
  readonly #files: string[];
  readonly #busy = new Set<Worker>();
  #spare: Worker | undefined;

  /** `entry` is a module that calls `work` when it is a thread. `files` are the user's models. */
  constructor(entry: URL, files: string[]) {
    this.#entry = entry;
    this.#files = files;
  }

  async ask<Name extends keyof Jobs>(
    name: Name,
    given: Jobs[Name]['given'],
    watch: Watch,
  ): Promise<Jobs[Name]['answer']> {
    watch.signal.throwIfAborted();
    if (this.#busy.size >= MOST_AT_ONCE) throw tooMany();
    const worker = this.#spare ?? this.#start();
    this.#spare = undefined;
    this.#busy.add(worker);
    try {
      worker.postMessage({ name, ...given });
      const answer = await answerOf(worker, watch);
      this.#spare ??= worker;
      return answer as Jobs[Name]['answer'];
    } finally {
      this.#busy.delete(worker);
      if (this.#spare !== worker) void worker.terminate();
    }
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#busy, this.#spare].map((worker) => worker?.terminate()));
  }

  #start(): Worker {
    const worker = new Worker(this.#entry, {
      workerData: this.#files,
      stdout: true,
      resourceLimits: { maxOldGenerationSizeMb: MEMORY_MB },
    });
    // What a model prints must stay out of the protocol.
    worker.stdout.on('data', (chunk) => process.stderr.write(chunk));
    worker.on('error', console.error).on('exit', () => {
      if (this.#spare === worker) this.#spare = undefined;
    });
    return worker;
  }
}

function answerOf(worker: Worker, { signal, onProgress }: Watch): Promise<unknown> {
  const { promise, resolve, reject } = Promise.withResolvers<unknown>();
  const onMessage = (reply: Reply): void => {
    if ('done' in reply) onProgress?.(reply.done);
    else if ('answer' in reply) resolve(reply.answer);
    else reject(modelFailed(reply.problem));
  };
  const onError = (error: NodeJS.ErrnoException): void =>
    reject(modelFailed(error?.code === 'ERR_WORKER_OUT_OF_MEMORY' ? `It needed over ${MEMORY_MB} MB` : String(error)));
  const onExit = (): void => reject(modelFailed('It ended its thread without a result'));
  const onAbort = (): void => reject(signal.reason);
  worker.on('message', onMessage).on('error', onError).on('exit', onExit);
  signal.addEventListener('abort', onAbort);
  return promise.finally(() => {
    worker.off('message', onMessage).off('error', onError).off('exit', onExit);
    signal.removeEventListener('abort', onAbort);
  });
}

function modelFailed(problem: string): Failure {
  return new Failure({
    code: 'MODEL_FAILED',
    reason: `A model failed. ${problem.replace(/\.?$/, '.')}`,
    nextStep: 'Correct its module, then restart the server.',
    retrySafe: true,
  });
}

function tooMany(): Failure {
  return new Failure({
    code: 'BUSY',
    reason: `${MOST_AT_ONCE} simulations are running, which is the limit.`,
    nextStep: 'Wait for one to end, or cancel one.',
    retrySafe: true,
  });
}
