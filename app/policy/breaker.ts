import { UserError } from '../errors.ts';
import { RpcError } from '../protocol/messages.ts';
import type { Provider } from '../upstream/provider.ts';
import { TooSoon } from './refusal.ts';
import type { ServerCall, Stage } from './stage.ts';

const CRASHES = ['EXITED', 'CONNECTION_LOST', 'TIMED_OUT', 'START_TIMED_OUT', 'UNRESPONSIVE'];

interface Circuit {
  /** A restart or an edit by the person starts afresh. */
  restarts: number;
  failures: number;
  failedAt: number;
  cause: string;
  isOnTrial: boolean;
}

/** After several failures in a row, refuses a server's calls for a while. Then one trial call decides. */
export function breaker(): Stage<ServerCall> {
  const circuits = new WeakMap<Provider, Circuit>();
  return async (call, next) => {
    const { server } = call.entry;
    const { breakerFailures, breakerSeconds, breakerCountsErrors } = server.settings;
    if (circuits.get(server)?.restarts !== server.restarts) {
      circuits.set(server, { restarts: server.restarts, failures: 0, failedAt: 0, cause: '', isOnTrial: false });
    }
    const circuit = circuits.get(server) as Circuit;
    const startedAt = performance.now();
    const isTrial = breakerFailures > 0 && circuit.failures >= breakerFailures;
    if (isTrial) {
      const wait = Math.ceil((circuit.failedAt - startedAt) / 1000 + breakerSeconds);
      if (wait > 0 || circuit.isOnTrial) {
        const reason = `Server "${server.id}" failed ${circuit.failures} times in a row, so this call was not sent. ${circuit.cause}`;
        const seconds = Math.max(wait, 1);
        throw new TooSoon('CIRCUIT_OPEN', reason, `Try again in ${seconds} seconds, or restart the server.`, seconds);
      }
      circuit.isOnTrial = true;
      call.decisions.push('A trial, after repeated failures');
    }

    const fail = (cause: string): void => {
      // Calls that were in flight together fell to one crash.
      if (startedAt >= circuit.failedAt)
        Object.assign(circuit, { failures: circuit.failures + 1, failedAt: performance.now(), cause });
    };
    const answered = (isError: boolean): void => {
      if (isError && breakerCountsErrors) fail('Its tool reported an error.');
      else circuit.failures = 0;
    };
    try {
      const result = await next(call);
      answered(result.isError === true);
      return result;
    } catch (error) {
      if (error instanceof UserError && CRASHES.includes(error.code)) fail(error.reason);
      else if (error instanceof RpcError) answered(true);
      throw error;
    } finally {
      if (isTrial) circuit.isOnTrial = false;
    }
  };
}
