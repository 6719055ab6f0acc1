import { KINDS } from '../../app/assistant/providers/kinds.ts';
import type { TestHub } from '../support/hub.ts';
import type { ScriptedProvider } from './scripted-provider.ts';

export const keyOf = (kind: string) => `key-of-${kind}-8f3a61c0d2`;

/** One provider of each kind, named after it. The first is the default. */
export async function addProviders(hub: TestHub, { url }: ScriptedProvider): Promise<void> {
  for (const kind of KINDS) {
    const key = kind === 'ollama' ? undefined : keyOf(kind);
    await hub.api.providers.add.mutate({ name: kind, kind, url, model: 'small', key });
  }
}

/** Sends a message, and gives all that was heard and the conversation as it is stored afterwards. */
export async function converse(hub: TestHub, input, onEvent?: (event, id: string) => unknown) {
  const events = [];
  for await (const event of await hub.api.assistant.converse.mutate(input)) {
    events.push(event);
    await onEvent?.(event, events[0].id);
  }
  const { id, from } = events[0];
  const { entries } = await hub.api.assistant.get.query({ id });
  const parts = entries.slice(from).flatMap((entry) => entry.parts ?? []);
  return {
    id,
    events,
    entries,
    calls: parts.filter(({ type }) => type === 'call'),
    said: parts.findLast(({ type }) => type === 'text')?.text,
    notice: entries.slice(from).find(({ type }) => type === 'notice'),
  };
}

export const call = (name: string, given: unknown = {}) => ({ name, arguments: given });

export const textsOf = ({ items }, type: string) => items.filter((item) => item.type === type).map(({ text }) => text);
