import { useMemo, useState } from 'react';
import { toast } from 'sonner';
import type { Usage } from '../../../app/activity/call-log.ts';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { api, problemOf } from '../../hub/api.ts';
import { changedCalls } from '../../hub/changed-calls.ts';
import { useHubEffect } from '../../hub/use-query.ts';
import { useTools } from './use-tools.ts';

const REST_MS = 1000;

export type SwitchTools = (names: string[], enabled: boolean) => Promise<boolean>;

/** The tools with their uses counted as calls arrive, and switches that move before the hub has answered. */
export function useLiveTools(client?: string): ReturnType<typeof useTools> & { switchTools: SwitchTools } {
  const { tools: listed, problem } = useTools(client);
  const [usage, setUsage] = useState<ReadonlyMap<string, Usage>>();
  const [wanted, setWanted] = useState<ReadonlyMap<string, boolean>>(new Map());

  useHubEffect(async (signal) => {
    setUsage(undefined);
    for await (const _calls of changedCalls(signal, REST_MS)) {
      setUsage(new Map((await api.calls.usage.query('tool', { signal })).map((each) => [each.name, each])));
    }
  }, []);

  const [lastListed, setLastListed] = useState(listed);
  if (listed !== lastListed) {
    setLastListed(listed);
    const unmet = listed?.filter(({ name, enabled }) => wanted.get(name) === !enabled) ?? [];
    setWanted(new Map(unmet.map(({ name, enabled }) => [name, !enabled])));
  }

  const tools = useMemo(
    () =>
      listed?.map((tool): ToolView => {
        const used = usage?.get(tool.name);
        const enabled = wanted.get(tool.name) ?? tool.enabled;
        return { ...tool, enabled, ...(used && { uses: used.calls, lastUsedAt: used.lastAt }) };
      }),
    [listed, usage, wanted],
  );

  const switchTools: SwitchTools = async (names, enabled) => {
    setWanted((before) => new Map([...before, ...names.map((name) => [name, enabled] as const)]));
    try {
      await api.tools.switch.mutate({ names, enabled });
      return true;
    } catch (error) {
      setWanted(new Map());
      toast.error(`Could not switch ${enabled ? 'on' : 'off'}`, { description: problemOf(error).reason });
      return false;
    }
  };

  return { tools, problem, switchTools };
}
