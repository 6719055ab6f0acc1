import { wrapAnsi } from 'fast-wrap-ansi';
import type { Tool } from '../protocol/definitions.ts';
import { type JsonObject, objectOf } from '../protocol/messages.ts';
import { oneLine, printable } from './output.ts';
import { indented, terminalWidth } from './show/layout.ts';
import { choicesOf, typesOf } from './tool-arguments.ts';

/** The command's own flags. An argument of such a name is written after "--". */
const OWN_FLAGS = ['arguments', 'save', 'json', 'help'];
const WIDEST = 100;
const LIMITS = {
  minimum: 'at least',
  exclusiveMinimum: 'above',
  maximum: 'at most',
  exclusiveMaximum: 'below',
  format: 'format',
  default: 'default',
};

/** `command` is what is typed before the tool's name. */
export function toolHelp({ name, description, inputSchema, annotations = {} }: Tool, command: string): string {
  const required = [inputSchema.required].flat();
  const fields = Object.entries(objectOf(inputSchema.properties)).map(([key, given]) => {
    const schema = objectOf(given);
    return { key, schema, flag: oneLine(`--${key} ${placeholder(schema)}`), isRequired: required.includes(key) };
  });
  const wrapped = (text: string, indent: string): string[] =>
    indented(wrapAnsi(printable(text), Math.min(terminalWidth(), WIDEST) - indent.length).split('\n'), indent);
  const usage = [
    command + name,
    ...fields.flatMap(({ flag, isRequired }) => (isRequired ? flag : [])),
    ...(fields.every(({ isRequired }) => isRequired) ? [] : ['[--ARG value]...']),
  ];
  const argumentLines = fields.flatMap(({ schema, flag, isRequired }) => {
    const facts = [...(isRequired ? ['required'] : []), ...factsOf(schema)].join(', ');
    const about = String(schema.description ?? '');
    return [`  ${flag}${facts && `  (${oneLine(facts)})`}`, ...(about ? wrapped(about, '      ') : [])];
  });
  const clashing = fields.filter(({ key }) => OWN_FLAGS.includes(key)).map(({ key }) => `--${key}`);
  const risk = annotations.readOnlyHint ? 'it only reads' : annotations.destructiveHint && 'it may destroy something';
  return [
    `Usage: ${usage.join(' ')}`,
    description && wrapped(description, '').join('\n'),
    risk && `Its server says that ${risk}.`,
    fields.length > 0 ? ['Arguments:', ...argumentLines].join('\n') : 'It names no arguments.',
    clashing.length > 0 && `Write "--" before ${clashing.join(' and ')}, which Patchbay has too.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function placeholder(schema: JsonObject): string {
  const types = typesOf(schema).filter((type) => type !== 'null');
  if (types.join() === 'boolean') return '[true|false]';
  if (types.join() === 'array') return `${placeholder(objectOf(schema.items))}...`;
  const choices = choicesOf(schema);
  return `<${(choices.length > 0 ? choices : types.map((type) => (type === 'object' ? 'json' : type))).join('|') || 'value'}>`;
}

function factsOf(schema: JsonObject): string[] {
  // Every integer of some libraries has the bounds of a safe one.
  const limits = Object.entries(LIMITS)
    .filter(([key]) => key in schema && Math.abs(Number(schema[key])) !== Number.MAX_SAFE_INTEGER)
    .map(([key, words]) => `${words} ${JSON.stringify(schema[key])}`);
  const keys = Object.keys(objectOf(schema.properties ?? objectOf(schema.items).properties));
  return keys.length > 0 ? [...limits, `with ${keys.join(', ')}`] : limits;
}
