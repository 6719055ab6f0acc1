import { asText } from '../../servers/kit/as-text.ts';
import { isObject, type JsonObject, objectOf, type Request } from './messages.ts';
import { TASKS_EXTENSION_METHODS } from './revisions.ts';

// Over HTTP, the stateless revision repeats parts of a request's body in headers.

const ENCODED = /^=\?base64\?(.*)\?=$/s;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const ANNOTATION = 'x-mcp-header';

export function isHeaderName(name: string): boolean {
  return HEADER_NAME.test(name);
}

export function encodeHeader(value: string): string {
  const plain = /^[\x20-\x7e]*$/.test(value) && value === value.trim() && !ENCODED.test(value);
  return plain ? value : `=?base64?${Buffer.from(value).toString('base64')}?=`;
}

/** Undefined for a value whose Base64 is damaged. */
export function decodeHeader(value: string): string | undefined {
  const encoded = ENCODED.exec(value)?.[1];
  if (encoded === undefined) return value;
  const bytes = Buffer.from(encoded, 'base64');
  return bytes.toString('base64') === encoded ? bytes.toString() : undefined;
}

/** The headers that a request must carry, not yet encoded. `inputSchema` is that of the tool it calls. */
export function mirroredHeaders({ method, params = {} }: Request, inputSchema?: JsonObject): Record<string, string> {
  const headers: Record<string, string> = { 'mcp-method': method };
  if (method === 'tools/call' || method === 'prompts/get') headers['mcp-name'] = asText(params.name);
  if (method === 'resources/read') headers['mcp-name'] = asText(params.uri);
  if (TASKS_EXTENSION_METHODS.includes(method) && typeof params.taskId === 'string')
    headers['mcp-name'] = params.taskId;
  for (const { header, path } of annotatedArguments(inputSchema ?? {})) {
    const value = path.reduce((parent, key) => objectOf(parent)[key], params.arguments);
    if (value !== undefined && typeof value !== 'object')
      headers[`mcp-param-${asText(header).toLowerCase()}`] = asText(value);
  }
  return headers;
}

/** Why a tool's `x-mcp-header` annotations are invalid, if they are. */
export function headerAnnotationProblem(inputSchema: JsonObject): string | undefined {
  const seen = new Set<string>();
  for (const { header, path, type } of annotatedArguments(inputSchema)) {
    const where = `The ${ANNOTATION} of "${path.join('.')}"`;
    if (typeof header !== 'string' || !isHeaderName(header)) return `${where} is not a valid header name.`;
    if (seen.has(header.toLowerCase())) return `${where} is used twice.`;
    seen.add(header.toLowerCase());
    const types = [type].flat().filter((name) => name !== 'null');
    if (types.length === 0 || types.some((name) => !['string', 'integer', 'boolean'].includes(asText(name)))) {
      return `${where} is not on a string, integer or boolean.`;
    }
  }
  return undefined;
}

function* annotatedArguments(
  schema: JsonObject,
  parent: string[] = [],
): Generator<{ header: unknown; path: string[]; type: unknown }> {
  for (const [name, property] of Object.entries(objectOf(schema.properties))) {
    if (!isObject(property)) continue;
    const path = [...parent, name];
    if (ANNOTATION in property) yield { header: property[ANNOTATION], path, type: property.type };
    yield* annotatedArguments(property, path);
  }
}
