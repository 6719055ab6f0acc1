import type { z } from 'zod';
import type { ServerOptions, ServerSource } from '../settings/schema.ts';
import { checkSettings, splitSecrets } from '../upstream/manifests.ts';
import { placeholder, placeholdersIn } from '../upstream/placeholders.ts';
import { prepare } from '../upstream/server-editor.ts';

export type Values = Record<string, unknown>;

/** A server that could be added, wherever it comes from: a form, and the server that its values make. */
export interface Offer<Form extends z.ZodObject = z.ZodObject> {
  /** Suggests the server's id. */
  name: string;
  title: string;
  description: string;
  version?: string;
  homepage?: string;
  /** What to know or do before adding it. */
  notes?: string[];
  /** The program that it needs on this computer. */
  needs?: Need;
  options?: Partial<ServerOptions>;
  /** Marked like a manifest's settings. */
  form: Form;
  /** Never sees a secret: each arrives as its placeholder. */
  source(values: z.output<Form>): ServerSource;
}

export interface Need {
  program: string;
  /** For a program that is not a well-known runner. */
  howToGet?: string;
  /** The oldest Node.js that will do, such as "22.5". */
  node?: string;
}

export interface Plan {
  source: ServerSource;
  secrets: Record<string, string>;
}

/** Checks a form's values, and gives the server exactly as it would be saved. */
export function planOf(offer: Offer, given: Values): Plan {
  const filled = Object.entries(given).filter(([, value]) => value !== '' && value !== null && value !== undefined);
  const { plain, secrets } = splitSecrets(offer.form, checkSettings(offer.form, Object.fromEntries(filled)));
  const standIns = Object.fromEntries(Object.keys(secrets).map((key) => [key, placeholder(key)]));
  const source = offer.source({ ...plain, ...standIns });
  if (source.type === 'bundled') return prepare({ ...source, settings: plain }, secrets);
  const plan = underOwnNames(source, secrets);
  return prepare(plan.source, plan.secrets);
}

/** A secret that is the whole of one variable or header is kept under that name, as if it were added by hand. */
function underOwnNames(source: Exclude<ServerSource, { type: 'bundled' }>, secrets: Plan['secrets']): Plan {
  const uses = placeholdersIn(source);
  const own = new Map(Object.entries(source.type === 'url' ? source.headers : source.env));
  const kept = new Map<string, string>();
  for (const [key, value] of Object.entries(secrets).filter(([key]) => uses.includes(key))) {
    const [name] = own.entries().find(([, text]) => text === placeholder(key)) ?? [];
    const isOnlyUse = uses.indexOf(key) === uses.lastIndexOf(key);
    const moves = name !== undefined && isOnlyUse && (name === key || !uses.includes(name));
    if (moves) own.delete(name);
    kept.set(moves ? name : key, value);
  }
  return {
    source: { ...source, [source.type === 'url' ? 'headers' : 'env']: Object.fromEntries(own) },
    secrets: Object.fromEntries(kept),
  };
}
