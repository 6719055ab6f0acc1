import { type ComponentType, type ReactNode, useState } from 'react';
import type { Problem } from '../../../app/api/trpc.ts';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import type { PanelProps } from '../../../servers/kit/panel.ts';
import { api, problemOf } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useHub } from '../../hub/store.ts';
import { asArray, asObject, asString } from '../../ui/json.ts';
import { Pane } from '../../ui/pane.tsx';
import { BlockedNotice, blockedBy } from '../rules/blocked-notice.tsx';

const PANELS = import.meta.glob<ComponentType<PanelProps>>('../../../servers/*/ui/panel.tsx', {
  eager: true,
  import: 'Panel',
});

/** The family's own panel. Its calls pass the same pipeline as a client's, and are logged under `window`. */
export function Controls({ device: { name, family, state } }: { device: DeviceView }): ReactNode {
  const paused = useHub((hub) => hub.paused);
  const [problem, setProblem] = useState<Problem>();
  const [blocker, setBlocker] = useState<string>();
  const Panel = PANELS[`../../../servers/${family}/ui/panel.tsx`];
  if (!Panel || !family || !state.status) return null;

  const call: PanelProps['call'] = async (tool, args) => {
    setProblem(undefined);
    setBlocker(undefined);
    const params = { name: tool, arguments: { ...args, device_name: name } };
    try {
      const events = await api.inspector.request.mutate({
        client: 'window',
        server: family,
        method: 'tools/call',
        params,
      });
      let content: Record<string, unknown> | undefined;
      for await (const event of events) {
        if (event.type === 'error') setProblem(problemIn(event.error.message));
        if (event.type !== 'result') continue;
        const by = blockedBy(event.result);
        if (by) setBlocker(by);
        else if (event.result.isError) setProblem(problemIn(asString(asObject(asArray(event.result.content)[0]).text)));
        else content = asObject(event.result.structuredContent);
      }
      return content;
    } catch (error) {
      setProblem(problemOf(error));
      return undefined;
    }
  };

  return (
    <div className="mt-auto flex flex-col gap-3 border-t p-4">
      <Pane name="The controls" resetKey={state.lastSeen}>
        <Panel status={state.status} disabled={paused} call={call} />
      </Pane>
      {blocker && <BlockedNotice title="Blocked, so nothing changed" by={blocker} />}
      <ProblemNotice problem={problem} />
    </div>
  );
}

/** A tool's failure is worded for a model: a code and the cause, then lines of advice. */
function problemIn(text = 'The call failed.'): Problem {
  const [, code = 'FAILED', reason = text] = /^(?:([A-Z_]+): )?(.+)/.exec(text) ?? [];
  return { code, reason, nextStep: /^Next step: (.*)/m.exec(text)?.[1] ?? '' };
}
