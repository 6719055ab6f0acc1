import type { Prompt, Resource, ResourceTemplate } from '../../../app/protocol/definitions.ts';

interface Owned<Definition> {
  server: string;
  definition: Definition;
}

export interface Offerings {
  prompts: Owned<Prompt>[];
  resources: Owned<Resource>[];
  templates: Owned<ResourceTemplate>[];
}
