import { z } from 'zod';
import { hasPlaceholder } from '../../upstream/placeholders.ts';
import { ForeignForm, ifValid, looseText } from '../foreign-form.ts';
import type { Values } from '../offer.ts';

const VARIABLE = /\{([^{}]+)\}/g;
const TYPES = new Map<unknown, 'number' | 'boolean' | 'path'>([
  ['number', 'number'],
  ['boolean', 'boolean'],
  ['filepath', 'path'],
]);

const variable = z.object({
  value: ifValid(looseText),
  default: ifValid(looseText),
  placeholder: ifValid(z.string()),
  description: ifValid(z.string()),
  choices: ifValid(z.array(looseText)),
  format: ifValid(z.string()),
  isRequired: ifValid(z.boolean()),
  isSecret: ifValid(z.boolean()),
});
export const variables = z.record(z.string(), variable).nullish();
const input = variable.extend({ variables, isRepeated: ifValid(z.boolean()) });

export const namedInputs = z.array(input.extend({ name: z.string().min(1) })).nullish();
export const argumentInputs = z
  .array(input.extend({ type: ifValid(z.string()), name: ifValid(z.string()), valueHint: ifValid(z.string()) }))
  .nullish();

type Input = z.output<typeof input>;
export type Argument = NonNullable<z.output<typeof argumentInputs>>[number];
type Reader<T> = (values: Values) => T;

/** Turns the inputs of a server.json into fields of one form, and into functions that read their values back. */
export class Inputs {
  readonly form = new ForeignForm();
  /** A variable that several inputs describe in the same way is asked for once. */
  readonly #variableKeys = new Map<string, string>();

  /** An argument with no value is left out, with its name. */
  arguments(list: Argument[]): Reader<string[]> {
    const readers = list.map((each): Reader<string[]> => {
      const name = each.type === 'positional' ? undefined : each.name;
      const read = this.#input(name ?? each.valueHint ?? each.name ?? 'argument', each);
      return (values) => read(values).flatMap((text) => (!name ? [text] : text === '' ? [name] : [name, text]));
    });
    return (values) => readers.flatMap((read) => read(values));
  }

  /** For variables of the environment, and for headers. */
  named(list: z.output<typeof namedInputs>): Reader<Record<string, string>> {
    const readers = (list ?? []).map(
      (each) => [each.name, this.#input(each.name, { ...each, isRepeated: false })] as const,
    );
    return (values) => Object.fromEntries(readers.flatMap(([name, read]) => read(values).map((text) => [name, text])));
  }

  url(template: string, described: z.output<typeof variables>): Reader<string> {
    const pathStart = /^[^/]*(?:\/\/[^/?]*)?/.exec(template)?.[0].length ?? 0;
    // An address cannot do without a part, so each is asked for, described or not.
    const all = [...template.matchAll(VARIABLE)].map(([, name = '']) => [
      name,
      { ...ownOf(described, name), isRequired: true },
    ]);
    const read = this.#template(template, { variables: Object.fromEntries(all) }, (text, at) =>
      // A secret is encoded when it is filled in.
      at < pathStart || hasPlaceholder(text) ? text : encodeURIComponent(text.toWellFormed()),
    );
    return (values) => read(values).join('');
  }

  #input(name: string, each: Input): Reader<string[]> {
    if (each.value !== undefined) return this.#template(each.value, each);
    const key = this.#field(name, each);
    return (values) => [values[key] ?? []].flat().map(String);
  }

  /** Gives nothing while a variable has no value. Braces around a name that is not described stay as they are. */
  #template(template: string, owner: Input, encode = (text: string, _at: number) => text): Reader<string[]> {
    const readers = new Map<string, Reader<unknown>>();
    for (const [, name = ''] of template.matchAll(VARIABLE)) {
      // Publishers often write "Bearer {token}" and leave the variable out.
      const implied = owner.isSecret ? { description: owner.description, isRequired: owner.isRequired } : undefined;
      const own: Input | undefined = ownOf(owner.variables, name) ?? implied;
      if (!own) continue;
      const described = {
        ...own,
        isSecret: own.isSecret ?? owner.isSecret,
        isRequired: own.isRequired || owner.isRequired,
      };
      const key = own.value === undefined ? this.#variable(name, described) : '';
      readers.set(name, (values) => own.value ?? values[key]);
    }
    return (values) => {
      if (readers.values().some((read) => read(values) === undefined)) return [];
      return [
        template.replace(VARIABLE, (whole, name: string, at: number) =>
          readers.has(name) ? encode(String(readers.get(name)?.(values)), at) : whole,
        ),
      ];
    };
  }

  #variable(name: string, described: Input): string {
    const identity = JSON.stringify([name, described]);
    const key = this.#variableKeys.get(identity) ?? this.#field(name, described);
    this.#variableKeys.set(identity, key);
    return key;
  }

  #field(name: string, each: Input): string {
    return this.form.add(name, {
      title: name,
      description: each.description,
      type: TYPES.get(each.format) ?? 'string',
      required: each.isRequired,
      secret: each.isSecret,
      multiple: each.isRepeated,
      choices: each.choices,
      initial: each.default,
      example: each.placeholder,
    });
  }
}

function ownOf<T>(record: Record<string, T> | null | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}
