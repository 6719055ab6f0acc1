import { confirm, isCancel, multiselect, select, text } from '@clack/prompts';
import { type JsonObject, objectOf, type Result } from '../protocol/messages.ts';
import type { Question } from '../upstream/questions.ts';
import { note, printable } from './output.ts';

const output = process.stderr;

/** Puts a server's question to the person at the terminal. Gives undefined if they decline. */
export async function ask({ server, method, params }: Question): Promise<Result | undefined> {
  if (method === 'sampling/createMessage') {
    note(`Server "${server}" asks for a model's reply to:\n${JSON.stringify(params.messages, null, 2)}`);
    const reply = await text({ message: 'Your reply (Esc declines)', output });
    return isCancel(reply)
      ? undefined
      : { role: 'assistant', model: 'a person', content: { type: 'text', text: reply } };
  }
  note(`Server "${server}" asks: ${params.message}`);
  if (params.mode === 'url') {
    return (await confirm({ message: printable(`Will you open ${params.url}?`), output })) === true
      ? { action: 'accept' }
      : undefined;
  }
  const { properties, required } = objectOf(params.requestedSchema);
  const content: JsonObject = {};
  for (const [name, field] of Object.entries(objectOf(properties))) {
    const value = await askField(name, objectOf(field), [required].flat().includes(name));
    if (isCancel(value)) return undefined;
    if (value !== undefined) content[name] = value;
  }
  const isAgreed =
    Object.keys(objectOf(properties)).length > 0 || (await confirm({ message: 'Accept?', output })) === true;
  return isAgreed ? { action: 'accept', content } : undefined;
}

export async function askField(name: string, field: JsonObject, isRequired: boolean): Promise<unknown> {
  const message = printable(`${field.title ?? name}${isRequired ? '' : ' (optional)'}`);
  if (field.type === 'boolean') return confirm({ message, output, initialValue: field.default === true });
  if (field.type === 'array')
    return multiselect({ message, output, options: choices(objectOf(field.items)), required: isRequired });
  if (choices(field).length > 0)
    return select({ message, output, options: choices(field), initialValue: field.default as string | undefined });
  const isNumber = field.type === 'number' || field.type === 'integer';
  const typed = await text({
    message,
    output,
    initialValue: printable(String(field.default ?? '')),
    validate: (value) =>
      !value
        ? isRequired
          ? 'This is required.'
          : undefined
        : isNumber && Number.isNaN(Number(value))
          ? 'Enter a number.'
          : undefined,
  });
  if (isCancel(typed)) return typed;
  return typed ? (isNumber ? Number(typed) : typed) : undefined;
}

function choices({ enum: values, oneOf, anyOf }: JsonObject): { value: string; label: string }[] {
  const options = Array.isArray(values) ? values.map((value) => ({ const: value })) : [oneOf ?? anyOf ?? []].flat();
  return options
    .map(objectOf)
    .map((option) => ({ value: String(option.const), label: printable(String(option.title ?? option.const)) }));
}
