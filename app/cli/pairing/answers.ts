import type { PairingStep } from '../../devices/pairing/wizard.ts';
import { UserError } from '../../errors.ts';
import { type JsonObject, objectOf } from '../../protocol/messages.ts';
import { note, printable } from '../output.ts';
import { readSecrets } from '../read-secrets.ts';

const OWN_FLAGS = ['name', 'host', 'port', 'way', 'id'];
const output = process.stderr;

/** What the command line says: values by their keys, and the keys of `--secret`. */
export interface Given {
  values: JsonObject;
  secret: string[];
}

/** A secret is read only when its step comes, so that a script can pipe in a code once it has arrived. */
export async function givenFor(step: PairingStep, { values, secret }: Given): Promise<JsonObject> {
  const own = step.choice ? [step.choice.key] : Object.keys(objectOf(step.form.properties));
  const isRest = (key: string): boolean => !step.earlierKeys.includes(key) && !OWN_FLAGS.includes(key);
  const belongs = (key: string): boolean => own.includes(key) || (step.takesSettings === true && isRest(key));
  return {
    ...Object.fromEntries(Object.entries(values).filter(([key, value]) => belongs(key) && value !== undefined)),
    ...(await readSecrets(secret, secret.filter(belongs))),
  };
}

/** With flags for a step, a person is asked only for what is missing. With none, for all that is not folded away. */
export function keysToAsk(step: PairingStep, given: JsonObject, isRetry: boolean): string[] {
  if (step.choice) return step.choice.key in given ? [] : [step.choice.key];
  const required = [step.form.required ?? []].flat();
  const isGuided = process.stdin.isTTY && (isRetry || Object.keys(given).length === 0);
  return Object.keys(objectOf(step.form.properties)).filter((key) => {
    if (key in given) return false;
    if (required.includes(key) && step.values?.[key] === undefined) return true;
    return isGuided && (isRetry || !step.folded?.keys.includes(key));
  });
}

/** Gives undefined if the person cancels. */
export async function askFor(step: PairingStep, keys: string[], earlier: JsonObject): Promise<JsonObject | undefined> {
  const { isCancel, password, select } = await import('@clack/prompts');
  const { askField } = await import('../ask.ts');
  const answers: JsonObject = {};

  function ask(key: string): Promise<unknown> {
    if (step.choice) {
      const options = step.choice.options.map(({ value, title, description = '', disabled }) => {
        return { value, disabled, label: printable(title), hint: printable(description) };
      });
      return select({ message: printable(step.title), options, output });
    }
    const field = objectOf(objectOf(step.form.properties)[key]);
    if (field.description) note(String(field.description));
    if (field.secret) return password({ message: String(field.title ?? key), output });
    const start = earlier[key] ?? field.default;
    const shown = ['array', 'object'].includes(String(field.type))
      ? { title: `${field.title ?? key}, as JSON`, default: typeof start === 'string' ? start : JSON.stringify(start) }
      : { ...field, default: start };
    return askField(key, shown, [step.form.required].flat().includes(key));
  }

  for (const key of keys) {
    const value = await ask(key);
    if (isCancel(value)) return undefined;
    if (value !== undefined && value !== '') answers[key] = value;
  }
  return answers;
}

/** A script always skips a step that is optional. */
export async function skips({ form }: PairingStep): Promise<boolean> {
  const { confirm } = await import('@clack/prompts');
  if (process.stdin.isTTY && (await confirm({ message: 'Answer now?', output })) === true) return false;
  const flags = Object.keys(objectOf(form.properties)).map((key) => `--set ${key}=…`);
  note(`Answer later with "patchbay device" and ${flags.join(' ')}.`);
  return true;
}

/** For a script, which cannot be asked. */
export function missing(step: PairingStep, keys: string[]): UserError {
  const fields = objectOf(step.form.properties);
  const flags = keys.map((key) => {
    if (OWN_FLAGS.includes(key)) return `--${key}`;
    return objectOf(fields[key]).secret ? `--secret ${key}` : `--set ${key}=…`;
  });
  const options = (step.choice?.options ?? [])
    .filter(({ disabled }) => !disabled)
    .map(({ value, title, description }) => `\n  ${value}  ${title}: ${description}`);
  return new UserError(
    'NEEDS_ANSWER',
    'Nothing is saved yet.',
    `Pairing needs ${flags.join(', ')}.${options.join('')}`,
  );
}
