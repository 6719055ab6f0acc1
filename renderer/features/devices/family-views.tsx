import { type ComponentType, type ReactNode, Suspense } from 'react';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import type { PageProps, PanelProps } from '../../../servers/kit/panel.ts';
import { useHub } from '../../hub/store.ts';
import { Pane } from '../../ui/pane.tsx';
import { useFamily } from './use-family.tsx';

interface Views {
  Panel?: ComponentType<PanelProps>;
  Page?: ComponentType<PageProps>;
}

const VIEWS = import.meta.glob<Views>('../../../servers/*/ui/panel.tsx', { eager: true });

function viewsOf({ family }: DeviceView): Views {
  return VIEWS[`../../../servers/${family}/ui/panel.tsx`] ?? {};
}

/** The family's controls, for a card. */
export function Controls({ device }: { device: DeviceView }): ReactNode {
  const paused = useHub((hub) => hub.paused);
  const { actions, notice } = useFamily(device);
  const { Panel } = viewsOf(device);
  const { status, lastSeen } = device.state;
  if (!Panel || !status) return null;
  return (
    <div className="mt-auto flex flex-col gap-3 border-t p-4">
      <Pane name="The controls" resetKey={lastSeen}>
        <Panel status={status} disabled={paused} call={actions.call} />
      </Pane>
      {notice}
    </div>
  );
}

/** The family's larger view, for the device's page. */
export function LargerView({ device }: { device: DeviceView }): ReactNode {
  const paused = useHub((hub) => hub.paused);
  const { actions, notice } = useFamily(device);
  const { Page } = viewsOf(device);
  if (!Page) return null;
  return (
    <div className="flex flex-col gap-3">
      <Pane name="This view" resetKey={device.state.lastSeen}>
        <Suspense>
          <Page device={device} state={device.state} disabled={paused} {...actions} />
        </Suspense>
      </Pane>
      {notice}
    </div>
  );
}
