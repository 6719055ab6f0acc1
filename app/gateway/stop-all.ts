import type { Activity } from '../activity/activity.ts';
import { WORKFLOW_SERVER } from '../automation/workflows/workflow.ts';
import { messageOf } from '../errors.ts';
import { firstText } from '../protocol/definitions.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { hubCaller } from '../upstream/caller.ts';
import { familyOf } from '../upstream/manifests.ts';
import type { Gateway } from './gateway.ts';
import type { Inventory } from './inventory/inventory.ts';
import { isOffered, type ToolEntry } from './inventory/view.ts';

export interface StopOutcome {
  device: string;
  tool: string;
  /** Null if the device confirmed the stop. */
  problem: string | null;
}

export function offeredStops(inventory: Inventory): ToolEntry[] {
  return inventory.tools().filter((entry) => entry.isStop && isOffered(entry));
}

/** Calls every stop for every device at once, and cancels the calls that could start them again. */
export async function stopAll(
  { gateway, activity, settings }: { gateway: Gateway; activity: Activity; settings: SettingsStore },
  client: string,
): Promise<StopOutcome[]> {
  const stops = offeredStops(gateway.inventory);
  // A workflow that is busy with another server may have a move or the heater as its next step.
  activity.cancelWhere(({ server }) => server === WORKFLOW_SERVER);
  activity.cancelWhere(
    ({ server, tool }) => stops.some((stop) => stop.server.id === server) && !stops.some(({ name }) => name === tool),
  );

  async function stop(tool: string, device: string): Promise<StopOutcome> {
    const params = { name: tool, arguments: { device_name: device } };
    const problem = await gateway.router
      .request('tools/call', params, { ...hubCaller(), client }, {})
      .then((result) => (result.isError ? firstText(result) : null), messageOf);
    return { device, tool, problem };
  }

  const outcomes = await Promise.all(
    stops.flatMap(({ name: tool, server }) =>
      settings.current.devices.filter((device) => familyOf(device) === server.id).map(({ name }) => stop(tool, name)),
    ),
  );
  // A fan with no heater has nothing to stop.
  return outcomes.filter(({ problem }) => !problem?.startsWith('UNSUPPORTED:'));
}
