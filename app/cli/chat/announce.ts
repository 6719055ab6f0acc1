import type { Setup } from '../../assistant/setup.ts';
import { api } from '../hub-api.ts';
import { note } from '../output.ts';

/** Says what goes to a remote provider, before anything does. */
export async function announceRemote(name: Setup['provider']): Promise<void> {
  const provider = (await api.providers.list.query()).find((each) => each.name === name);
  if (provider?.isRemote) note(provider.disclosure);
}

/** The setup of a conversation, or the one that a new one starts from. */
export async function currentSetup(id: string | undefined): Promise<Setup> {
  return id ? (await api.assistant.get.query({ id })).setup : api.assistant.defaults.query();
}
