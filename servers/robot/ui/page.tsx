import type { ReactNode } from 'react';
import type { PageProps } from '../../kit/panel.ts';
import type { ArmStatus } from '../robot/state-view.ts';
import { CameraSection } from './camera-section.tsx';
import { TableSection } from './table-section.tsx';

export function ArmPage(props: PageProps<ArmStatus>): ReactNode {
  const { status } = props.state;
  if (!status) return null;
  return (
    <div className="flex flex-col gap-6">
      <TableSection status={status} disabled={props.disabled} call={props.call} />
      <CameraSection {...props} />
    </div>
  );
}
