import type { Body, Endpoint } from './document/endpoint.ts';
import type { Schemas } from './document/schemas.ts';
import { isObject, type Json } from './json.ts';

/** A file comes in the call itself, since a path would let a model send any file on this computer. */
const FILE = {
  type: 'object',
  description: 'A file. Give its content as text or as base64.',
  properties: {
    text: { type: 'string' },
    base64: { type: 'string', pattern: '^[\\w+/=\\s-]*$' },
    filename: { type: 'string' },
    content_type: { type: 'string' },
  },
  additionalProperties: false,
};

/** Each parameter is an argument, and the request's body is the argument `body`. */
export function inputSchemaOf({ parameters, body }: Endpoint, schemas: Schemas): Json {
  const fields = [
    ...parameters.map((parameter) => ({ ...parameter, schema: withLongIds(schemas.argument(parameter.schema)) })),
    ...(body ? [{ ...body, argument: 'body', schema: bodySchema(body, schemas) }] : []),
  ];
  const required = fields.filter((field) => field.required).map(({ argument }) => argument);
  const $defs = schemas.definitions();
  const schema = {
    type: 'object',
    properties: Object.fromEntries(
      fields.map(({ argument, schema, description }) => [argument, { ...schema, ...(description && { description }) }]),
    ),
    ...(required.length > 0 && { required }),
    additionalProperties: false,
    ...(Object.keys($defs).length > 0 && { $defs }),
  };
  return body?.kind === 'multipart' ? JSON.parse(JSON.stringify(schema, withFiles)) : schema;
}

/** A client that keeps to the schema could otherwise not pass back an id that came as a string. */
function withLongIds(schema: Json): Json {
  const isLong = schema.type === 'integer' && schema.format === 'int64' && !schema.enum;
  return isLong ? { ...schema, type: ['integer', 'string'], pattern: '^-?\\d+$' } : schema;
}

function bodySchema({ kind, mediaType, schema }: Body, schemas: Schemas): Json {
  if (kind === 'file') return FILE;
  if (kind === 'text') return { type: 'string', description: `Sent as ${mediaType}.` };
  return kind === 'json' ? schemas.argument(schema) : { ...schemas.argument(schema), type: 'object' };
}

function withFiles(_key: string, schema: unknown): unknown {
  if (!isObject(schema) || schema.format !== 'binary') return schema;
  return { ...FILE, description: [schema.description, FILE.description].filter(Boolean).join(' ') };
}
