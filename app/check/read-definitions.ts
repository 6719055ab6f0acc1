import { UserError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { ErrorCode, type JsonObject, objectOf, type Result, RpcError } from '../protocol/messages.ts';
import { hubCaller } from '../upstream/caller.ts';
import type { Server } from '../upstream/server.ts';
import type { Definitions } from './rules/rule.ts';

/** Asks the server itself, since the saved inventory may be old, and has lost the tools with no name of their own. */
export async function readDefinitions(server: Server, signal?: AbortSignal): Promise<Definitions> {
  const badList = (problem: string): UserError =>
    new UserError('BAD_LIST', `The tools/list of server "${server.id}" ${problem}.`, 'Correct that in the server.');
  const tools: JsonObject[] = [];
  const cursors = new Set<unknown>();
  let cursor: unknown;
  do {
    if (cursors.has(cursor)) throw badList('repeats a cursor, so a client would never reach its end');
    const page = await server
      .request('tools/list', cursor ? { cursor } : {}, hubCaller(signal))
      .catch((error): Result => {
        if (!(error instanceof RpcError)) throw error;
        if (error.code === ErrorCode.methodNotFound) return { tools: [] };
        throw badList(`failed: ${error.message.replace(/\.$/, '')}`);
      });
    if (!Array.isArray(page.tools)) throw badList('has no list "tools"');
    if (Math.max(tools.length + page.tools.length, cursors.add(cursor).size) > LIMITS.toolsPerServer)
      throw badList(`is past the limit of ${LIMITS.toolsPerServer.toLocaleString('en')} tools`);
    tools.push(...page.tools.map(objectOf));
    cursor = page.nextCursor;
  } while (cursor);
  return { server: server.id, instructions: server.connections[0]?.greeting.instructions, tools };
}
