import type { ApiClient } from '../../api/socket-client.ts';
import type { JsonObject } from '../../protocol/messages.ts';

/** A prompt's arguments as the properties of a schema, so that they are read and completed as a tool's are. */
export async function promptProperties(api: ApiClient, name: string): Promise<JsonObject> {
  const { prompts } = await api.tools.offered.query();
  const listed = prompts.find((prompt) => prompt.name === name)?.arguments ?? [];
  return Object.fromEntries(listed.map(({ name, description }) => [name, { type: 'string', description }]));
}
