import { UserError } from '../../errors.ts';
import { baseUrl } from './address.ts';
import { listModels } from './list-models.ts';

const OLLAMA_PORT = '11434';

/** Looks at one loopback port: the one that `host`, a value of Ollama's own OLLAMA_HOST, names, or else the usual one. */
export async function findOllama(host = process.env.OLLAMA_HOST): Promise<{ url: string; models: string[] }> {
  const port = /:(\d{1,5})\/?$/.exec(host?.trim() ?? '')?.[1] ?? OLLAMA_PORT;
  const url = baseUrl('ollama', `http://127.0.0.1:${port}`);
  try {
    return { url, models: await listModels({ name: 'ollama', kind: 'ollama', url, key: undefined }) };
  } catch (cause) {
    throw new UserError(
      'NO_OLLAMA',
      `No Ollama answers on this computer, at port ${port}.`,
      'Start it and look again, or add it as a provider with its address.',
      { cause },
    );
  }
}
