import { stripVTControlCharacters } from 'node:util';
import { z } from 'zod';
import { path } from '../../servers/kit/fields.ts';

/** A setting as someone else's file describes it. */
export interface ForeignField {
  title: string;
  description?: string;
  type: 'string' | 'number' | 'boolean' | 'path';
  required?: boolean;
  secret?: boolean;
  multiple?: boolean;
  choices?: string[];
  initial?: unknown;
  example?: string;
  min?: number;
  max?: number;
}

/** Someone else's text, with nothing in it that could hide or reorder other text. */
export function plainText(text: string, longest = 300): string {
  const plain = stripVTControlCharacters(text)
    .replace(/\s+/g, ' ')
    // Emoji and some scripts need the two joiners.
    .replace(/(?!\u200c|\u200d)[\p{Cc}\p{Cf}]/gu, '')
    .trim();
  return (plain.length > longest ? `${plain.slice(0, longest - 1)}…` : plain).toWellFormed();
}

/** A part of someone else's file that can be done without, if it is absent or of the wrong type. */
export function ifValid<Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> {
  return schema.optional().catch(undefined);
}

/** Text where authors also write numbers and booleans. */
export const looseText = z.union([z.string(), z.number(), z.boolean()]).transform(String);

export const webLink = ifValid(z.url({ protocol: /^https?$/ }).max(500));

/** Collects foreign fields into a form, under keys that are safe in an object, a flag and a placeholder. */
export class ForeignForm {
  readonly #shape = new Map<string, z.ZodType>();

  /** Gives the key that the field's value will have. */
  add(name: string, field: ForeignField): string {
    const base = name.replace(/[^\w.-]+/g, '_').replace(/^[-_.]+/, '') || 'value';
    let key = base;
    for (let count = 2; this.#shape.has(key) || key in {}; count++) key = `${base}_${count}`;
    this.#shape.set(key, schemaOf(field));
    return key;
  }

  get schema(): z.ZodObject {
    return z.object(Object.fromEntries(this.#shape));
  }
}

function schemaOf(field: ForeignField): z.ZodType {
  const isList = field.multiple && !field.secret;
  const one = valueSchema(field);
  const whole = isList ? z.array(one).min(field.required ? 1 : 0) : one;
  const initial = isList ? [field.initial ?? []].flat().map((item) => typed(item, field)) : typed(field.initial, field);
  const hasInitial = String(initial ?? '') !== '' && whole.safeParse(initial).success;
  return (hasInitial ? whole.prefault(initial) : field.required ? whole : whole.optional()).meta({
    title: plainText(field.title, 80),
    description: field.description && plainText(field.description, 600),
    examples: field.example ? [plainText(field.example, 80)] : undefined,
    secret: field.secret || undefined,
  });
}

function valueSchema({ type, secret, choices, min, max }: ForeignField): z.ZodType {
  if (secret) return z.string().min(1);
  if (choices?.length) return z.enum(choices);
  if (type === 'boolean') return z.boolean();
  if (type === 'path') return path('any');
  if (type === 'string') return z.string().min(1);
  const atLeast = min === undefined ? z.number() : z.number().min(min);
  return max === undefined ? atLeast : atLeast.max(max);
}

/** A default is often written as text, whatever its type. */
function typed(value: unknown, { type, secret, choices }: ForeignField): unknown {
  if (value === undefined || value === null || value === '' || typeof value === 'object') return undefined;
  if (secret || choices?.length) return String(value);
  if (type === 'boolean') return String(value).toLowerCase() === 'true';
  return type === 'number' ? Number(value) : String(value);
}
