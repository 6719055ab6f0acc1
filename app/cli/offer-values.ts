import { resolve } from 'node:path';
import { UserError } from '../errors.ts';
import { type JsonObject, objectOf } from '../protocol/messages.ts';
import { assignment } from './flags.ts';
import { readSecrets } from './read-secrets.ts';

/** The values of a form, from `--set` and `--secret`. On a terminal, required ones that are left out are asked for. */
export async function offerValues(form: JsonObject, flags: { set?: string[]; secret?: string[] }): Promise<JsonObject> {
  const fields = objectOf(form.properties);
  const values = new Map<string, unknown>();
  const put = (key: string, given: unknown): void => {
    const field = objectOf(fields[key]);
    const isList = field.type === 'array';
    const isPath = (isList ? objectOf(field.items) : field).path === true && !String(given).startsWith('~');
    const isNumber = isList && ['number', 'integer'].includes(String(objectOf(field.items).type));
    const value = isPath && given ? resolve(String(given)) : isNumber ? Number(given) : given;
    values.set(key, isList ? [values.get(key) ?? [], value].flat() : value);
  };

  for (const [key, text] of (flags.set ?? []).flatMap((each) => Object.entries(assignment(each)))) {
    if (objectOf(fields[key]).secret) {
      const reason = `${key} is a secret, which should stay out of your shell history.`;
      throw new UserError('BAD_SECRET', reason, `Use --secret ${key}.`);
    }
    put(key, text);
  }
  const plain = flags.secret?.find((key) => Object.hasOwn(fields, key) && !objectOf(fields[key]).secret);
  if (plain) throw new UserError('BAD_SECRET', `${plain} is not a secret setting.`, `Use --set ${plain}=….`);
  for (const [key, value] of Object.entries(await readSecrets(flags.secret))) values.set(key, value);

  const required = process.stdin.isTTY && Array.isArray(form.required) ? form.required.map(String) : [];
  for (const key of required.filter((each) => !values.has(each))) put(key, await askFor(key, objectOf(fields[key])));
  return Object.fromEntries(values);
}

async function askFor(key: string, field: JsonObject): Promise<unknown> {
  if (field.secret) return (await readSecrets([key]))[key];
  const { askField } = await import('./ask.ts');
  const one = field.type === 'array' ? { ...objectOf(field.items), title: field.title } : field;
  const value = await askField(key, one, true);
  if (typeof value === 'symbol') throw new UserError('NOT_CONFIRMED', 'Nothing was added.', 'Run the command again.');
  return value;
}
