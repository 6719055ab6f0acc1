import type { CallRecord } from '../../activity/call-record.ts';
import type { ToolEntry } from '../../gateway/inventory/view.ts';
import { hasMaskMarks } from '../../policy/masking/masker.ts';
import { type JsonObject, objectOf } from '../../protocol/messages.ts';
import { isFamily } from '../../upstream/manifests.ts';
import { HIDDEN } from '../hidden-arguments.ts';
import { escaped } from './references.ts';
import { parentIn } from './run.ts';
import { type Definition, withIds } from './workflow.ts';

/** Steps that repeat logged calls, oldest first. One that may not repeat its call faithfully is marked unfinished. */
export function stepsFrom(calls: CallRecord[], tools: ToolEntry[]): Definition['steps'] {
  const steps = calls
    // A workflow's own steps would otherwise run twice.
    .filter(({ decisions }) => calls.every(({ id }) => id !== parentIn(decisions)))
    .toSorted((one, other) => one.id - other.id)
    .map((call) => {
      const entry = tools.find(({ name, baseName }) => name === call.tool || baseName === call.tool);
      const unfinished = doubtAbout(call);
      return {
        tool: entry?.name ?? call.tool,
        arguments: escaped(argumentsOf(call, entry)),
        ...(unfinished && { unfinished }),
      };
    });
  return withIds(steps).map(({ id, ...step }) => ({ id, ...step }));
}

function argumentsOf(call: CallRecord, entry: ToolEntry | undefined): JsonObject {
  const given = { ...(call.argumentsCut ? {} : objectOf(call.arguments)) };
  if (!entry || !isFamily(entry.server.settings)) return given;
  delete given.idempotency_key;
  // A call that named no device went to the one that its client had last named. Its result says which.
  const { device } = objectOf(objectOf(call.result).structuredContent);
  const takesDevice = 'device_name' in objectOf(entry.definition.inputSchema.properties);
  return takesDevice && typeof device === 'string' ? { ...given, device_name: device } : given;
}

function doubtAbout({ id, payloadsKept, argumentsCut, arguments: given, outcome }: CallRecord): string | undefined {
  if (!payloadsKept) return `The arguments of call ${id} were not copied, since payload logging was off.`;
  if (argumentsCut) return `The arguments of call ${id} were not copied, since the log has only their start.`;
  const masked = Object.entries(objectOf(given)).flatMap(([name, value]) =>
    hasMaskMarks(value) || JSON.stringify([name, value]).includes(HIDDEN) ? name : [],
  );
  if (masked.length > 0) return `In call ${id}, the log does not have the real value of ${masked.join(', ')}.`;
  return outcome === 'ok' || outcome === 'running' ? undefined : `Call ${id} did not succeed.`;
}
