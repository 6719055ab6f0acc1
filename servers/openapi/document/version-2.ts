import { type Json, listOf, stringOf } from '../json.ts';

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';
const DELIMITERS: Json = { ssv: ' ', tsv: '\t', pipes: '|' };

/** The server that a 2.0 document names, in the shape of 3.0. */
export function serversOfVersion2({ schemes, host, basePath }: Json, documentUrl: URL): Json[] {
  const own = documentUrl.protocol === 'http:' ? 'http' : 'https';
  const isHttpOnly = listOf(schemes).includes('http') && !listOf(schemes).includes('https');
  const scheme = isHttpOnly ? 'http' : listOf(schemes).includes('https') ? 'https' : own;
  return [{ url: `${host ? `${scheme}://${host}` : ''}${stringOf(basePath) || '/'}` }];
}

/** A 2.0 operation in the shape of 3.0. `parameters` are resolved, and include those of its path. */
export function fromVersion2(
  operation: Json,
  parameters: Json[],
  root: Json,
): { parameters: Json[]; requestBody?: Json } {
  const consumes = listOf(operation.consumes ?? root.consumes).map(stringOf);
  const body = parameters.find((parameter) => parameter.in === 'body');
  const fields = parameters.filter((parameter) => parameter.in === 'formData');
  const others = parameters.map((parameter) => ({ ...parameter, ...styleOf(parameter), schema: parameter }));
  if (!body) return { parameters: others, requestBody: fields.length > 0 ? formOf(fields, consumes) : undefined };
  const types = consumes.length > 0 ? consumes : ['application/json'];
  const content = Object.fromEntries(types.map((type) => [type, { schema: body.schema }]));
  return { parameters: others, requestBody: { ...body, content } };
}

/** `delimiter` is not in 3.0, which has no style for tabs, nor one for pipes in a path. */
function styleOf({ collectionFormat }: Json): Json {
  return { explode: collectionFormat === 'multi', delimiter: DELIMITERS[stringOf(collectionFormat)] };
}

function formOf(fields: Json[], consumes: string[]): Json {
  const byName = (valueFor: (field: Json) => unknown): Json =>
    Object.fromEntries(fields.map((field) => [field.name, valueFor(field)]));
  const required = fields.filter((field) => field.required === true).map(({ name }) => name);
  const hasFile = fields.some(({ type }) => type === 'file');
  const type = hasFile || (consumes.includes(MULTIPART) && !consumes.includes(FORM)) ? MULTIPART : FORM;
  const schema = { type: 'object', properties: byName((field) => field), required };
  return { required: required.length > 0, content: { [type]: { schema, encoding: byName(styleOf) } } };
}
