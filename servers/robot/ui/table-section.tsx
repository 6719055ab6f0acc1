import { Eye } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../../../renderer/ui/button.tsx';
import { Card } from '../../../renderer/ui/card.tsx';
import { Section } from '../../../renderer/ui/section.tsx';
import { Segmented } from '../../../renderer/ui/segmented.tsx';
import { TimeAgo } from '../../../renderer/ui/time-ago.tsx';
import type { PanelProps } from '../../kit/panel.ts';
import type { ArmStatus } from '../robot/state-view.ts';
import { keyOf, TableMap } from './table-map.tsx';

const POSES = [
  { value: 'observation', label: 'Observation' },
  { value: 'home', label: 'Home' },
  { value: 'sleep', label: 'Sleep' },
] as const;

const LEGEND = [
  ['Gripper', 'bg-accent'],
  ['Largest free space', 'border border-success border-dashed bg-success-soft'],
  ['Path', 'h-0 border-accent border-t-2 border-dashed'],
];

export function TableSection({ status, disabled, call }: PanelProps<ArmStatus>): ReactNode {
  const [pose, setPose] = useState<(typeof POSES)[number]['value']>('observation');
  const [workspace] = status.workspaces;
  const cannotAct = disabled || status.moving;
  return (
    <Section
      title="Table"
      description="From above, as Patchbay last saw it and has moved things since."
      actions={
        workspace?.hasDetector && (
          <Button icon={Eye} disabled={cannotAct} onClick={() => call('get_detected_objects')}>
            Move and look
          </Button>
        )
      }
    >
      <Card className="@container">
        <div className="flex @xl:flex-row flex-col gap-5">
          <div className="flex min-w-0 flex-1 flex-col gap-2">
            <TableMap status={status} />
            <ul className="flex flex-wrap gap-x-4 text-muted text-xs">
              {LEGEND.map(([name, look]) => (
                <li key={name} className="flex items-center gap-1.5">
                  <span className={`w-3 rounded-xs ${name === 'Path' ? '' : 'h-3'} ${look}`} />
                  {name}
                </li>
              ))}
            </ul>
          </div>
          <div className="flex @xl:w-64 shrink-0 flex-col gap-5">
            <Objects status={status} />
            <div className="mt-auto flex flex-col gap-2">
              <p role="status" className="text-muted text-xs empty:hidden">
                {status.path?.isPreview &&
                  'The dashed path is a preview. It has passed every check, and nothing has moved.'}
              </p>
              <h3 className="font-medium">Named poses</h3>
              <Segmented label="Pose" value={pose} onChange={setPose} options={POSES} className="w-full" />
              <div className="grid grid-cols-2 gap-2">
                <Button disabled={cannotAct} onClick={() => call('move_to_named_pose', { name: pose })}>
                  Preview
                </Button>
                <Button disabled={cannotAct} onClick={() => call('move_to_named_pose', { name: pose, execute: true })}>
                  Move there
                </Button>
              </div>
            </div>
          </div>
        </div>
      </Card>
    </Section>
  );
}

function Objects({ status: { workspaces, objects, holding } }: { status: ArmStatus }): ReactNode {
  const [workspace] = workspaces;
  if (!workspace)
    return <p className="text-muted">There is no workspace yet. Enter its edges in the settings below.</p>;
  return (
    <div className="flex flex-col gap-2">
      <h3 className="flex justify-between font-medium">
        Objects
        {workspace.seenAt && (
          <span className="font-normal text-muted">
            seen <TimeAgo time={workspace.seenAt} />
          </span>
        )}
      </h3>
      <ul aria-label="Objects" className="flex flex-col gap-1 empty:hidden">
        {holding && <Row name={holding} detail="in the gripper" />}
        {objects.map((each) => (
          <Row
            key={keyOf(each)}
            name={each.label}
            detail={each.stale ? 'stale' : `${each.x.toFixed(3)}, ${each.y.toFixed(3)} m`}
          />
        ))}
      </ul>
      {objects.length > 0 && objects.every(({ sizeAssumed }) => sizeAssumed) && (
        <p className="text-muted text-xs">
          The arm itself finds only coloured squares and circles, and assumes their size.
        </p>
      )}
      {workspace.seenAt ? (
        objects.length === 0 && <p className="text-muted">None were found.</p>
      ) : (
        <p className="text-muted">
          {workspace.hasDetector
            ? 'The arm has to look before it knows what is here.'
            : 'This arm cannot find objects by itself. Ask a model that can see to look at the table, or set a Redis address below for your own detector.'}
        </p>
      )}
    </div>
  );
}

function Row({ name, detail }: { name: string; detail: string }): ReactNode {
  return (
    <li className="flex justify-between gap-3">
      <span className="truncate">{name}</span>
      <span className="shrink-0 text-muted tabular-nums">{detail}</span>
    </li>
  );
}
