import { Argument, type Command, Option } from 'commander';
import { KINDS, type Kind, PROVIDER_KINDS } from '../../assistant/providers/kinds.ts';
import type { ProviderView } from '../../assistant/providers/providers.ts';
import { UserError } from '../../errors.ts';
import { api } from '../hub-api.ts';
import { count, note, print, table } from '../output.ts';
import { readSecrets } from '../read-secrets.ts';
import { noteSecretsFile } from '../secrets-notice.ts';

interface ProviderFlags {
  name?: string;
  url?: string;
  model?: string;
  secret?: string;
  keepKey?: boolean;
  forgetKey?: boolean;
}

export function addProviderCommands(program: Command): void {
  program
    .command('providers')
    .description("list the assistant's providers")
    .action(async () => {
      const [providers, defaults] = await Promise.all([api.providers.list.query(), api.assistant.defaults.query()]);
      const rows = providers.map(({ name, kind, url, model, hasKey }) => ({
        name: name === defaults.provider ? `${name} (default)` : name,
        kind,
        model,
        key: hasKey ? 'saved' : 'none',
        url,
      }));
      print(providers, () =>
        table(rows, 'No provider yet. Add one with "patchbay add-provider" or "patchbay find-ollama".'),
      );
    });

  withProviderFlags(program.command('add-provider').description('add a provider of models. This sends nothing to it'))
    .addArgument(new Argument('<kind>').choices(KINDS))
    .option('--name <name>', 'its name here (default: its kind)')
    .action(async (kind: Kind, { name = kind, url, model, secret }: ProviderFlags) => {
      const key = await readKey(secret ?? (PROVIDER_KINDS[kind].needsKey && process.stdin.isTTY ? 'key' : undefined));
      await report('Added', await api.providers.add.mutate({ name, kind, url, model, key }), key);
    });

  withProviderFlags(program.command('edit-provider <name>').description("change a provider's address, model or key"))
    .addOption(new Option('--keep-key', 'let the saved key go to the new address').conflicts('secret'))
    .addOption(new Option('--forget-key', 'delete the saved key').conflicts(['secret', 'keepKey']))
    .action(async (name: string, { url, model, secret, keepKey, forgetKey }: ProviderFlags) => {
      const key = forgetKey ? null : await readKey(secret);
      await report('Saved', await api.providers.edit.mutate({ name, url, model, key, keepKey }), key);
    });

  program
    .command('remove-provider <name>')
    .description('remove a provider and its key')
    .action(async (name: string) => {
      await api.providers.remove.mutate({ name });
      print({ name }, () => `Removed provider "${name}".`);
    });

  program
    .command('models [provider]')
    .description('ask a provider for its models')
    .action(async (given: string | undefined) => {
      const { name } = await api.providers.get.query({
        name: given ?? (await api.assistant.defaults.query()).provider,
      });
      const models = await api.providers.models.query({ name });
      if (models.length === 0) note(`"${name}" has no model yet.`);
      print(models, () => models.join('\n'));
    });

  program
    .command('find-ollama')
    .description('look for Ollama on this computer, and add it as a provider')
    .action(async () => {
      const found = await api.providers.findOllama.mutate({ host: process.env.OLLAMA_HOST });
      const { provider, models, isNew } = found;
      print(found, () =>
        [
          `Found Ollama at ${provider.url}, with ${count(models.length, 'model')}. ${isNew ? 'Added it as' : 'It is'} provider "${provider.name}".`,
          ...models.map((model) => `${model === provider.model ? '*' : ' '} ${model}`),
        ].join('\n'),
      );
      if (models.length === 0) note('Get one that can use tools with "ollama pull".');
      if (!provider.model) noteNoModel(provider);
    });
}

function withProviderFlags(command: Command): Command {
  return command
    .option('--url <url>', 'its base URL')
    .option('--model <name>', 'the model to use unless a conversation names another')
    .option('--secret <name>', '"--secret key" reads its API key from a hidden prompt, or from stdin');
}

async function readKey(secret: string | undefined): Promise<string | undefined> {
  if (secret === undefined) return undefined;
  if (secret === 'key') return (await readSecrets([secret])).key;
  // What was given may be the key itself, so it is not repeated.
  throw new UserError(
    'BAD_SECRET',
    'A provider has one secret, named "key".',
    'Write --secret key, and type it at the prompt.',
  );
}

async function report(verb: string, provider: ProviderView, key: string | null | undefined): Promise<void> {
  print(provider, ({ name, url }) => `${verb} provider "${name}" at ${url}.`);
  note(provider.disclosure);
  if (!provider.model) noteNoModel(provider);
  if (key) await noteSecretsFile();
}

function noteNoModel({ name }: ProviderView): void {
  note(`Next, see "patchbay models ${name}", and choose with "patchbay edit-provider ${name} --model NAME".`);
}
