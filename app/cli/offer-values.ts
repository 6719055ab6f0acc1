import { UserError } from '../errors.ts';
import { type JsonObject, objectOf } from '../protocol/messages.ts';
import { assignment } from './flags.ts';
import { readSecrets } from './read-secrets.ts';
import { setValues } from './set-values.ts';

/** The values of a form, from `--set` and `--secret`. On a terminal, required ones that are left out are asked for. */
export async function offerValues(form: JsonObject, flags: { set?: string[]; secret?: string[] }): Promise<JsonObject> {
  const fields = objectOf(form.properties);
  const given: [string, unknown][] = (flags.set ?? []).flatMap((each) => Object.entries(assignment(each)));
  const [shown] = given.find(([key]) => objectOf(fields[key]).secret) ?? [];
  if (shown) {
    const reason = `${shown} is a secret, which should stay out of your shell history.`;
    throw new UserError('BAD_SECRET', reason, `Use --secret ${shown}.`);
  }
  const plain = flags.secret?.find((key) => Object.hasOwn(fields, key) && !objectOf(fields[key]).secret);
  if (plain) throw new UserError('BAD_SECRET', `${plain} is not a secret setting.`, `Use --set ${plain}=….`);
  given.push(...Object.entries(await readSecrets(flags.secret)));

  const required = process.stdin.isTTY && Array.isArray(form.required) ? form.required.map(String) : [];
  for (const key of required.filter((each) => !given.some(([name]) => name === each)))
    given.push([key, await askFor(key, objectOf(fields[key]))]);
  return setValues(form, given);
}

async function askFor(key: string, field: JsonObject): Promise<unknown> {
  if (field.secret) return (await readSecrets([key]))[key];
  const { askField } = await import('./ask.ts');
  const one = field.type === 'array' ? { ...objectOf(field.items), title: field.title } : field;
  const value = await askField(key, one, true);
  if (typeof value === 'symbol') throw new UserError('NOT_CONFIRMED', 'Nothing was added.', 'Run the command again.');
  return value;
}
