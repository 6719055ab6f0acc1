import { hash } from 'node:crypto';
import { type Json, listOf, objectOf, stringOf } from '../json.ts';
import { type Document, Unusable } from './document.ts';

const METHODS = ['get', 'head', 'options', 'post', 'put', 'patch', 'delete', 'trace'];
const LONGEST_NAME = 64;

/** An operation as the document has it, with no reference followed yet. */
export interface Operation {
  /** Its tool's name. */
  name: string;
  id: string;
  /** In upper case. */
  method: string;
  path: string;
  tags: string[];
  definition: Json;
  pathItem: Json;
}

export function isReading({ method }: Operation): boolean {
  return ['GET', 'HEAD', 'OPTIONS', 'TRACE'].includes(method);
}

/** Names are made from the whole document, so choosing other operations renames none. */
export function listOperations(document: Document, warn: (text: string) => void): Operation[] {
  const paths = Object.entries(objectOf(document.root.paths)).filter(([path]) => !path.startsWith('x-'));
  const operations = paths.flatMap(([path, item]) => {
    try {
      return operationsAt(path, document.resolve(item));
    } catch (error) {
      if (!(error instanceof Unusable)) throw error;
      warn(`${path} is left out: ${error.message}.`);
      return [];
    }
  });
  const byName = Map.groupBy(operations, ({ name }) => name);
  return operations.map((operation) => {
    const { name, method, path } = operation;
    if (name.length <= LONGEST_NAME && byName.get(name)?.length === 1) return operation;
    return { ...operation, name: `${name.slice(0, LONGEST_NAME - 7)}_${hash('sha256', method + path).slice(0, 6)}` };
  });
}

function operationsAt(path: string, pathItem: Json): Operation[] {
  return METHODS.filter((method) => pathItem[method]).map((method) => {
    const definition = objectOf(pathItem[method]);
    const id = stringOf(definition.operationId).trim();
    return {
      name: wordsOf(id) || wordsOf(`${method} ${path}`),
      id,
      method: method.toUpperCase(),
      path,
      tags: listOf(definition.tags).map(stringOf),
      definition,
      pathItem,
    };
  });
}

function wordsOf(text: string): string {
  return text.replace(/\W+/g, '_').replace(/^_+|_+$/g, '');
}
