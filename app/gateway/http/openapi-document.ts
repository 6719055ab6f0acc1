import { IDENTITY } from '../../identity.ts';
import type { Tool } from '../../protocol/definitions.ts';
import type { JsonObject } from '../../protocol/messages.ts';
import { mapChildren } from '../inventory/repair-schema.ts';
import { STATUSES } from './rest-failures.ts';

const CONTENT = {
  type: 'array',
  description: 'MCP content blocks: text, images, audio and resources.',
  items: {
    type: 'object',
    required: ['type'],
    properties: { type: { type: 'string' }, text: { type: 'string' } },
  },
};

const FAILURE = {
  type: 'object',
  required: ['isError', 'error'],
  properties: {
    content: CONTENT,
    isError: { type: 'boolean' },
    error: {
      type: 'object',
      required: ['code', 'message'],
      properties: { code: { type: 'string' }, message: { type: 'string' } },
    },
  },
};

const RETRY_AFTER = { 'Retry-After': { description: 'Seconds to wait.', schema: { type: 'integer' } } };

/** OpenAPI 3.1, whose schemas are JSON Schema 2020-12 as the tools' are. It has one operation for each tool. */
export function openApiDocument(tools: Tool[], origin: string): JsonObject {
  const schemas: JsonObject = { Content: CONTENT, Failure: FAILURE };
  const component = (name: string, schema: JsonObject): JsonObject => {
    const $ref = `#/components/schemas/${name}`;
    schemas[name] = movedTo($ref, schema);
    return { $ref };
  };
  const failures = Object.fromEntries(
    Object.keys(STATUSES).map((status) => [status, { $ref: `#/components/responses/${status}` }]),
  );
  const operationOf = ({ name, title, description, annotations, inputSchema, outputSchema }: Tool): JsonObject => {
    const properties = {
      content: { $ref: '#/components/schemas/Content' },
      structuredContent: outputSchema ? component(`${name}.result`, outputSchema) : { type: 'object' },
    };
    return {
      operationId: name,
      summary: title ?? annotations?.title ?? name,
      description,
      requestBody: {
        description: "The tool's arguments.",
        required: Array.isArray(inputSchema.required) && inputSchema.required.length > 0,
        content: json(component(`${name}.arguments`, inputSchema)),
      },
      responses: {
        200: { description: "The tool's MCP result.", content: json({ type: 'object', properties }) },
        ...failures,
      },
    };
  };
  const responses = Object.entries(STATUSES).map(([status, { meaning }]) => [
    status,
    {
      description: meaning,
      headers: status === '429' ? RETRY_AFTER : undefined,
      content: json({ $ref: '#/components/schemas/Failure' }),
    },
  ]);
  return {
    openapi: '3.1.0',
    info: { title: 'Patchbay', version: IDENTITY.version, description: 'The tools that this token may call.' },
    servers: [{ url: origin }],
    security: [{ token: [] }],
    paths: Object.fromEntries(tools.map((tool) => [`/tools/${tool.name}`, { post: operationOf(tool) }])),
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer', description: 'From "patchbay token NAME".' } },
      responses: Object.fromEntries(responses),
      schemas,
    },
  };
}

/** A schema's references start from its own root, which is no longer the document's. */
function movedTo(place: string, { $schema: _dialect, $id: _base, ...schema }: JsonObject): JsonObject {
  const { $ref } = schema;
  const isPointer = typeof $ref === 'string' && /^#(\/|$)/.test($ref);
  return mapChildren(isPointer ? { ...schema, $ref: place + $ref.slice(1) } : schema, (child) => movedTo(place, child));
}

function json(schema: JsonObject): JsonObject {
  return { 'application/json': { schema } };
}
