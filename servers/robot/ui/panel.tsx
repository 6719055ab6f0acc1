import { OctagonX } from 'lucide-react';
import { lazy, type ReactNode } from 'react';
import { Button } from '../../../renderer/ui/button.tsx';
import { Notice } from '../../../renderer/ui/notice.tsx';
import type { PanelProps } from '../../kit/panel.ts';
import type { ArmStatus } from '../robot/state-view.ts';

export const Page = lazy(async () => ({ default: (await import('./page.tsx')).ArmPage }));

/** Stop works while Patchbay is paused too. */
export function Panel({ status, disabled, call }: PanelProps<ArmStatus>): ReactNode {
  const cannotAct = disabled || status.moving;
  return (
    <div className="flex flex-col gap-3">
      {status.fault && <Notice tone="warning">{status.fault}</Notice>}
      {!status.canInterrupt && (
        <Notice tone="warning">Its rosbridge does not answer, so Stop cannot interrupt a move under way.</Notice>
      )}
      <div className="flex flex-wrap items-center gap-2">
        {status.calibrated === false ? (
          <Button disabled={cannotAct} onClick={() => call('calibrate')}>
            Calibrate (the arm swings)
          </Button>
        ) : (
          <Button disabled={cannotAct} onClick={() => call('move_to_named_pose', { name: 'home', execute: true })}>
            Move home
          </Button>
        )}
        {status.hasCollided && (
          <Button disabled={cannotAct} onClick={() => call('clear_collision_detected')}>
            Clear the collision
          </Button>
        )}
        <span className="text-muted text-xs">Tool: {status.tool?.toLowerCase().replaceAll('_', ' ') ?? 'none'}</span>
        <Button variant="danger" icon={OctagonX} onClick={() => call('stop')} className="ml-auto w-25">
          Stop
        </Button>
      </div>
    </div>
  );
}
