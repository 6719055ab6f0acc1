import type { z } from 'zod';
import type { ServerSource } from '../settings/schema.ts';
import type { Need, Offer } from './offer.ts';

/** An argument that is false or undefined is left out, and so is such a variable or header. */
type Word = string | false | undefined;
type Variables = Record<string, string | number | false | undefined>;

type Described<Form extends z.ZodObject> = Omit<Offer<Form>, 'source' | 'needs'> & {
  /** More words that a search finds it by. */
  keywords: string;
};
type Launch<Form extends z.ZodObject> = (values: z.output<Form>) => { args?: Word[]; env?: Variables };

export type Recipe = Offer & { keywords: string };

export function npmRecipe<Form extends z.ZodObject>(
  recipe: Described<Form> & { package: string; version: string; node?: string; launch?: Launch<Form> },
): Recipe {
  return commandRecipe(recipe, { program: 'npx', node: recipe.node }, ['-y', `${recipe.package}@${recipe.version}`]);
}

export function pythonRecipe<Form extends z.ZodObject>(
  recipe: Described<Form> & { package: string; version: string; uvxArgs?: string[]; launch?: Launch<Form> },
): Recipe {
  return commandRecipe(recipe, { program: 'uvx' }, [...(recipe.uvxArgs ?? []), `${recipe.package}@${recipe.version}`]);
}

export function commandRecipe<Form extends z.ZodObject>(
  recipe: Described<Form> & { launch?: Launch<Form> },
  needs: Need,
  firstArgs: string[] = [],
): Recipe {
  const source = (values: z.output<Form>): ServerSource => {
    const { args = [], env } = recipe.launch?.(values) ?? {};
    const words = args.filter((word) => typeof word === 'string');
    return { type: 'command', command: needs.program, args: [...firstArgs, ...words], env: present(env) };
  };
  return { ...recipe, needs, source };
}

export function hostedRecipe<Form extends z.ZodObject>(
  recipe: Described<Form> & { reach(values: z.output<Form>): { url: string; headers?: Variables } },
): Recipe {
  const source = (values: z.output<Form>): ServerSource => {
    const { url, headers } = recipe.reach(values);
    return { type: 'url', url, headers: present(headers) };
  };
  return { ...recipe, source };
}

function present(variables: Variables = {}): Record<string, string> {
  return Object.fromEntries(
    Object.entries(variables).flatMap(([name, value]) =>
      value === undefined || value === false ? [] : [[name, String(value)]],
    ),
  );
}
