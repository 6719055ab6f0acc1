import type { MessagePort } from 'node:worker_threads';
import { randomStream } from '../engine/random.ts';
import { Simulation } from '../engine/simulation.ts';
import type { Model, Outcome } from '../model.ts';
import type { Job, Jobs, Reply } from './jobs.ts';
import { type Loaded, loadModels } from './load-models.ts';

const REPORT_EVERY_MS = 250;

/** All of a model's code runs here, in a thread that the server can end at any moment. */
export function work(port: MessagePort, files: string[]): void {
  const reply = (message: Reply): void => port.postMessage(message);
  let loading: Promise<Loaded[]> | undefined;
  port.on('message', async (job: Job) => {
    try {
      loading ??= loadModels(files);
      reply({ answer: await perform(job, await loading, (done) => reply({ done })) });
    } catch (error) {
      if (job.name !== 'describe') console.error(error);
      reply({ problem: error instanceof Error ? error.message : String(error) });
    }
  });
}

async function perform(job: Job, loaded: Loaded[], report: (done: number) => void): Promise<unknown> {
  // JSON leaves out the functions, which cannot cross to another thread.
  if (job.name === 'describe')
    return loaded.map(({ file, model }) => ({ file, description: JSON.parse(JSON.stringify(model)) }));
  const { model } = loaded.find((each) => each.model.name === job.model) ?? {};
  if (!model) throw new Error('Its module has changed since the server started');
  if (job.name === 'check') return [(await model.check?.(job.parameters)) || []].flat().map(String);
  return replicate(model, job, report);
}

async function replicate(
  model: Model,
  { scenarios, replications }: Jobs['run']['given'],
  report: (done: number) => void,
): Promise<Outcome[][]> {
  let finished = 0;
  let reportedAt = Number.NEGATIVE_INFINITY;
  function reportSometimes(fraction: number): void {
    if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    report(finished + fraction);
  }

  const outcomes: Outcome[][] = [];
  for (const parameters of scenarios) {
    const runs: Outcome[] = [];
    for (let replication = 0; replication < replications; replication++) {
      const newStream = (name: string) => randomStream(parameters.random_seed ?? 0, replication, name);
      runs.push(outcomeOf(model, await model.run({ ...parameters }, new Simulation(newStream, reportSometimes))));
      finished++;
      reportSometimes(0);
    }
    outcomes.push(runs);
  }
  return outcomes;
}

function outcomeOf({ results }: Model, returned: Outcome | undefined): Outcome {
  const entries = Object.keys(results).map((key) => {
    const value = returned?.[key];
    if (value !== null && typeof value !== 'number') throw new Error(`Its run function gave no number for ${key}`);
    return [key, Number.isFinite(value) ? value : null];
  });
  return Object.fromEntries(entries);
}
