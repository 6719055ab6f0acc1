import type { Recipe } from '../../app/catalogue/recipe.ts';
import { CODE } from './code.ts';
import { DATABASES } from './databases.ts';
import { LOCAL } from './local.ts';
import { SERVICES } from './services.ts';
import { WEB } from './web.ts';

const TOPICS = { local: LOCAL, databases: DATABASES, web: WEB, code: CODE, services: SERVICES };

export type Topic = keyof typeof TOPICS;

export const RECIPES: (Recipe & { topic: Topic })[] = Object.entries(TOPICS).flatMap(([topic, recipes]) =>
  recipes.map((recipe) => ({ ...recipe, topic: topic as Topic })),
);
