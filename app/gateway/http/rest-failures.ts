import { messageOf, UserError } from '../../errors.ts';
import { ErrorCode, RpcError } from '../../protocol/messages.ts';
import { BadMessage } from '../../protocol/parse-message.ts';
import { UnknownTool } from '../tool-calls.ts';
import { HttpRefusal } from './responses.ts';

export const TOOL_FAILED = { status: 422, code: 'TOOL_FAILED' };

/** A code that is not listed is a server's failure, and gives 502. */
export const STATUSES: Record<number, { meaning: string; codes: string[] }> = {
  400: {
    meaning: 'The body is not a JSON object, or the server rejected the arguments.',
    codes: ['BAD_REQUEST', 'BAD_ENCODING', 'INVALID_ARGUMENTS'],
  },
  401: { meaning: 'The token is missing, expired or revoked.', codes: ['BAD_TOKEN'] },
  403: {
    meaning: 'The tool is blocked, switched off or withheld, or the call was not approved.',
    codes: ['BLOCKED', 'SWITCHED_OFF', 'WITHHELD', 'DENIED', 'NOT_APPROVED'],
  },
  404: { meaning: 'There is no such tool.', codes: ['UNKNOWN_TOOL'] },
  405: { meaning: 'The route does not take this method.', codes: ['BAD_METHOD'] },
  409: {
    meaning: 'The call repeats a recent one or was cancelled, or its tool changed meanwhile.',
    codes: ['DUPLICATE', 'CANCELLED', 'CHANGED'],
  },
  413: { meaning: 'The body is too large.', codes: ['TOO_LARGE'] },
  422: { meaning: 'The tool ran and reported a failure.', codes: [TOOL_FAILED.code] },
  429: {
    meaning: 'A rate limit was reached. Retry-After says for how long.',
    codes: ['RATE_LIMITED', 'TOO_MANY_CALLS'],
  },
  500: { meaning: 'Patchbay itself failed.', codes: ['HUB_FAULT'] },
  502: { meaning: 'The server could not start, crashed or gave an error.', codes: ['SERVER_ERROR'] },
  503: { meaning: "Patchbay is paused, or the server's circuit breaker is open.", codes: ['PAUSED', 'CIRCUIT_OPEN'] },
  504: { meaning: 'The server did not answer in time.', codes: ['TIMED_OUT', 'START_TIMED_OUT', 'UNRESPONSIVE'] },
};

export function restFailure(error: unknown): { status: number; code: string; message: string } {
  const code = codeOf(error);
  const [status = 502] = Object.entries(STATUSES).find(([, { codes }]) => codes.includes(code)) ?? [];
  const message = code === 'HUB_FAULT' ? 'Patchbay failed at this request. See "patchbay hub-log".' : messageOf(error);
  return { status: Number(status), code, message };
}

function codeOf(error: unknown): string {
  if (error instanceof UserError) return error.code;
  if (error instanceof HttpRefusal) return 'BAD_TOKEN';
  if (error instanceof BadMessage) return 'TOO_LARGE';
  if (error instanceof UnknownTool) return 'UNKNOWN_TOOL';
  if (error instanceof RpcError) return error.code === ErrorCode.invalidParams ? 'INVALID_ARGUMENTS' : 'SERVER_ERROR';
  return 'HUB_FAULT';
}
