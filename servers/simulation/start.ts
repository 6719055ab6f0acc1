import { readSettings } from '../kit/config.ts';
import type { ServerConfig } from '../kit/manifest.ts';
import type { Service } from '../kit/service.ts';
import { checkDescriptions } from './descriptions.ts';
import { Settings } from './manifest.ts';
import { parametersPrompt } from './prompt.ts';
import { resourcesOf } from './resources.ts';
import { Runner } from './runner/runner.ts';
import { compareTool } from './tools/compare.ts';
import type { Dependencies } from './tools/experiment.ts';
import { runTool } from './tools/run.ts';
import { validateTool } from './tools/validate.ts';

/** `entry` is main.ts, or what it was built into. */
export async function start({ settings }: ServerConfig, entry: URL): Promise<Service<Dependencies>> {
  const runner = new Runner(entry, [...new Set(readSettings(Settings, settings).models)]);
  try {
    const models = checkDescriptions(await runner.ask('describe', {}, { signal: new AbortController().signal }));
    return {
      tools: [...models.map(runTool), validateTool(models), compareTool(models)],
      prompts: [parametersPrompt(models)],
      resources: models.flatMap(resourcesOf),
      dependencies: { runner },
      stop: () => runner.stop(),
    };
  } catch (error) {
    await runner.stop();
    throw error;
  }
}
