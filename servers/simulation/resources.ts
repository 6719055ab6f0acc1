import type { Resource } from '../kit/resources.ts';
import type { Description } from './model.ts';

/** The first model's have the plain addresses, which is where agents written for a single model look. */
export function resourcesOf(model: Description, index: number): Resource[] {
  const suffix = index === 0 ? '' : `/${model.name}`;
  return [
    {
      uri: `resource://schema/experiment_parameters${suffix}`,
      name: `${model.name}_parameters`,
      description: `The type, default, range and meaning of each parameter of the ${model.name} model.`,
      mimeType: 'application/json',
      read: () => JSON.stringify(model.parameters, null, 2),
    },
    {
      uri: `resource://model/description${suffix}`,
      name: `${model.name}_description`,
      description: `What the ${model.name} model simulates, and what its results mean.`,
      mimeType: 'text/markdown',
      read: () => describe(model),
    },
  ];
}

function describe({ name, title = name, description, results }: Description): string {
  const meanings = Object.entries(results).map(([key, meaning]) => `- \`${key}\`: ${meaning}\n`);
  return `# ${title}\n\n${description}\n\nRun it with \`run_${name}_simulation\`.\n\n## Results\n\n${meanings.join('')}`;
}
