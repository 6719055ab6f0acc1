import type { inferRouterInputs, inferRouterOutputs } from '@trpc/server';
import type { AutomationView } from '../automation/views.ts';
import type { ConfigChange } from '../clients/clients.ts';
import type { ApiRouter } from './router.ts';

type In = inferRouterInputs<ApiRouter>;
type Out = inferRouterOutputs<ApiRouter>;

const STEPS = {
  install: 'Installed Patchbay into',
  uninstall: 'Uninstalled Patchbay from',
  undo: 'Undid the last change to',
};

function configChange(_input: unknown, { step, name, project, changed, dryRun }: ConfigChange): string[] {
  return changed && !dryRun ? [`${STEPS[step]} ${name}${project ? ` in ${project}` : ''}`] : [];
}

function automationChange(verb: string, { kind, id, tool }: AutomationView): string[] {
  return [`${verb} ${kind} ${id}, which calls ${tool}`];
}

/** The procedures that change something outside the settings and the secrets, whose own changes are logged unasked. */
const ACTIONS: Record<string, (input: never, output: never) => string[]> = {
  'clients.install': configChange,
  'clients.uninstall': configChange,
  'clients.undo': configChange,
  'tools.accept': (tools: In['tools']['accept']) =>
    tools.map(({ tool }) => `Accepted the definition of tool "${tool}"`),
  'automation.save': ({ id }: In['automation']['save'], saved: AutomationView) =>
    automationChange(id === undefined ? 'Added' : 'Changed', saved),
  'automation.switch': ({ enabled }: In['automation']['switch'], saved: AutomationView) =>
    automationChange(`Switched ${enabled ? 'on' : 'off'}`, saved),
  'automation.cancel': (_input: unknown, saved: AutomationView) => automationChange('Cancelled', saved),
  'providers.add': (_input: unknown, { name, url }: Out['providers']['add']) => [`Added provider "${name}" at ${url}`],
  'providers.edit': (_input: unknown, { name, url }: Out['providers']['edit']) => [
    `Edited provider "${name}" at ${url}`,
  ],
  'providers.remove': ({ name }: In['providers']['remove']) => [`Removed provider "${name}"`],
  'providers.findOllama': (_input: unknown, { isNew, provider }: Out['providers']['findOllama']) =>
    isNew ? [`Added provider "${provider.name}" at ${provider.url}`] : [],
  'assistant.setDefaults': (change: In['assistant']['setDefaults']) => [
    `Changed the assistant's defaults: ${Object.keys(change).join(', ')}`,
  ],
  'workflows.save': ({ replace }: In['workflows']['save'], { name, definition }: Out['workflows']['save']) => [
    `${replace ? 'Saved' : 'Added'} workflow "${name}", which calls ${[...new Set(definition.steps.map(({ tool }) => tool))].join(', ')}`,
  ],
  'workflows.remove': (_input: unknown, { name }: Out['workflows']['remove']) => [`Deleted workflow "${name}"`],
  'hub.set': ({ startAtLogin }: In['hub']['set']) =>
    startAtLogin === undefined ? [] : [`Switched ${startAtLogin ? 'on' : 'off'} start at login`],
  'imports.remove': (_input: unknown, { files }: Out['imports']['remove']) =>
    files.map(({ clientName, names }) => `Took ${names.join(', ')} out of ${clientName}, with Patchbay in their place`),
  'imports.leave': (_input: unknown, { dryRun, restored, uninstalled }: Out['imports']['leave']) =>
    dryRun
      ? []
      : [
          ...restored.map(({ clientName, names }) => `Put ${names.join(', ')} back into ${clientName}`),
          ...uninstalled.map(({ clientName }) => `${STEPS.uninstall} ${clientName}`),
        ],
};

/** What a procedure that succeeded has changed, in words. */
export function describeAction(path: string, input: unknown, output: unknown): string[] {
  return ACTIONS[path]?.(input as never, output as never) ?? [];
}
