import type { Recipe } from '../../app/catalogue/recipe.ts';
import { CODE } from './code.ts';
import { DATABASES } from './databases.ts';
import { LOCAL } from './local.ts';
import { SERVICES } from './services.ts';
import { WEB } from './web.ts';

export const RECIPES: Recipe[] = [...LOCAL, ...DATABASES, ...WEB, ...CODE, ...SERVICES].toSorted((a, b) =>
  a.title.localeCompare(b.title, 'en'),
);
