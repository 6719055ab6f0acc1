import type { Prompt, Resource, ResourceTemplate } from '../../protocol/definitions.ts';
import type { Mask } from '../../secrets/mask.ts';
import type { Lists, View } from './view.ts';

interface Owned<Definition> {
  server: string;
  definition: Definition;
}

export interface OwnedLists {
  prompts: Owned<Prompt>[];
  resources: Owned<Resource>[];
  templates: Owned<ResourceTemplate>[];
}

/** Prompts, resources and templates, each with its server, and masked for showing. */
export function withOwners(view: View, { prompts, resources, resourceTemplates }: Lists, mask: Mask): OwnedLists {
  const owned = <T>(definition: T, route?: { server: { id: string } }): Owned<T> => ({
    server: route?.server.id ?? '',
    definition: mask.value(definition),
  });
  return {
    prompts: prompts.map((prompt) => owned(prompt, view.findPrompt(prompt.name))),
    resources: resources.map((resource) => owned(resource, view.findResource(resource.uri))),
    templates: resourceTemplates.map((template) => owned(template, view.findResource(template.uriTemplate))),
  };
}
