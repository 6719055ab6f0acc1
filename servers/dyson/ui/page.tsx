import type { ReactNode } from 'react';
import type { PageProps } from '../../kit/panel.ts';
import type { PanelStatus } from '../device-state.ts';
import { HistorySection } from './history-section.tsx';
import { PresetsSection } from './presets-section.tsx';
import { UnitSection } from './unit-section.tsx';

export function Page(props: PageProps<PanelStatus>): ReactNode {
  const { status } = props.state;
  return (
    <div className="@container flex flex-col gap-6">
      <HistorySection {...props} />
      <PresetsSection {...props} />
      {status && <UnitSection {...props} status={status} />}
    </div>
  );
}
