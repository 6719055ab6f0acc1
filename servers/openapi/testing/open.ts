import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { type Connected, connect } from '../../kit/testing/connect.ts';
import type { Json } from '../json.ts';
import { manifest } from '../manifest.ts';
import { start } from '../start.ts';

/** A server for a document in `api/main`, beside `others`. An object is saved as JSON. */
export async function openDocument(document: unknown, settings: Json = {}, others: Json = {}): Promise<Connected> {
  const folder = scratchFolder();
  try {
    for (const [name, content] of Object.entries({ main: document, ...others })) {
      const path = join(folder.path, 'api', name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
    }
    return await connect(manifest, start, { settings: { document: join(folder.path, 'api/main'), ...settings } });
  } finally {
    folder.remove();
  }
}

/** A 3.1 document whose only operation is called `act`. */
export function documentWith(operation: Json, { method = 'get', path = '/x', ...rest }: Json = {}): Json {
  return {
    openapi: '3.1.0',
    paths: { [String(path)]: { [String(method)]: { operationId: 'act', ...operation } } },
    ...rest,
  };
}
