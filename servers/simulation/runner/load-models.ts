import { readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { pathToFileURL } from 'node:url';
import { decodeText } from '../../kit/files/decode-text.ts';
import type { Model } from '../model.ts';
import { callCentre } from '../models/call-centre.ts';
import { inventory } from '../models/inventory.ts';

export interface Loaded {
  /** Absent on a bundled model. */
  file?: string;
  model: Model;
}

export async function loadModels(files: string[]): Promise<Loaded[]> {
  if (files.length > 0) readUtf16Modules();
  const own = await Promise.all(files.map(async (file) => ({ file, model: await importModel(file) })));
  return [{ model: callCentre }, { model: inventory }, ...own];
}

async function importModel(file: string): Promise<Model> {
  const module = await import(/* @vite-ignore */ pathToFileURL(file).href).catch((error: unknown) => {
    throw new Error(`${file} could not be loaded: ${error}`);
  });
  if (typeof module.default?.run === 'function') return module.default;
  throw new Error(`${file} has no default export with a run function`);
}

/** Node reads only UTF-8, and a redirection in Windows PowerShell writes UTF-16. */
function readUtf16Modules(): void {
  registerHooks({
    load(url, context, next) {
      const bytes = /^file:.*\.m?[jt]s$/.test(url) ? readFileSync(new URL(url)) : undefined;
      if (!bytes?.subarray(0, 4).includes(0)) return next(url, context);
      const format = url.endsWith('ts') ? 'module-typescript' : 'module';
      return { format, source: decodeText(bytes, url), shortCircuit: true };
    },
  });
}
