import { asText } from '../../servers/kit/as-text.ts';

export type JsonObject = Record<string, unknown>;
export type RequestId = string | number;

export interface Params extends JsonObject {
  _meta?: JsonObject;
}

export interface Result extends JsonObject {
  _meta?: JsonObject;
}

export interface ErrorObject {
  code: number;
  message: string;
  data?: unknown;
}

export interface Notification {
  jsonrpc: '2.0';
  method: string;
  params?: Params;
}

export interface Request extends Notification {
  id: RequestId;
}

export interface Response {
  jsonrpc: '2.0';
  id: RequestId | null;
  result?: Result;
  error?: ErrorObject;
}

export type Message = Request | Notification | Response;

export const ErrorCode = {
  parse: -32700,
  invalidRequest: -32600,
  methodNotFound: -32601,
  invalidParams: -32602,
  internal: -32603,
  resourceNotFound: -32002,
  headerMismatch: -32020,
  missingCapability: -32021,
  unsupportedVersion: -32022,
  urlElicitationRequired: -32042,
} as const;

/** A JSON-RPC error. One from a server reaches the client as it is. */
export class RpcError extends Error {
  readonly code: number;
  readonly data: unknown;

  constructor(code: number, message: string, data?: unknown) {
    super(message);
    this.name = 'RpcError';
    this.code = code;
    this.data = data;
  }
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The value if it is an object, otherwise an empty one: for reading fields that a peer may have left out. */
export function objectOf(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function isRequest(message: Message): message is Request {
  return 'method' in message && 'id' in message;
}

export function isResponse(message: Message): message is Response {
  return !('method' in message);
}

export function notification(method: string, params?: Params): Notification {
  return { jsonrpc: '2.0', method, params };
}

export function errorResponse(id: RequestId | null, error: unknown): Response {
  if (error instanceof RpcError) {
    return { jsonrpc: '2.0', id, error: { code: error.code, message: error.message, data: error.data } };
  }
  const message = error instanceof Error ? error.message : String(error);
  return { jsonrpc: '2.0', id, error: { code: ErrorCode.internal, message } };
}

/** The result of a response. Throws its error. */
export function resultOf({ result, error }: Response): Result {
  if (error)
    throw new RpcError(
      Number.isInteger(error.code) ? error.code : ErrorCode.internal,
      asText(error.message),
      error.data,
    );
  if (!isObject(result)) throw new RpcError(ErrorCode.internal, 'The reply has neither a result nor an error.');
  return result;
}

export function methodNotFound(method: string): RpcError {
  return new RpcError(ErrorCode.methodNotFound, `Method not found: ${method}`);
}

/** A request's parameter that must be a string. */
export function textParam(value: unknown, name: string): string {
  if (typeof value === 'string') return value;
  throw new RpcError(ErrorCode.invalidParams, `"${name}" must be a string.`);
}
