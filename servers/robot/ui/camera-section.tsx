import { Camera, Scan } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../../../renderer/ui/button.tsx';
import { Card } from '../../../renderer/ui/card.tsx';
import { Dialog } from '../../../renderer/ui/dialog.tsx';
import { asObject } from '../../../renderer/ui/json.ts';
import { Notice } from '../../../renderer/ui/notice.tsx';
import { Section } from '../../../renderer/ui/section.tsx';
import type { PageProps } from '../../kit/panel.ts';
import { goesClockwise, type Point } from '../geometry/plane.ts';
import type { ArmStatus } from '../robot/state-view.ts';
import { CornerPicker, type Frame } from './corner-picker.tsx';

const CORNERS = ['far left', 'far right', 'near right', 'near left'];

export function CameraSection({ device, state, disabled, call, callForImages, save }: PageProps<ArmStatus>): ReactNode {
  const [shown, setShown] = useState<Frame & { isStraight: boolean }>();
  const [marking, setMarking] = useState<{ workspace: string; frame: Frame }>();
  const marked = asObject(device.settings.cameraCorners);
  const cannotAct = disabled || state.status?.moving !== false;
  const workspaces = state.status?.workspaces ?? [];

  async function capture(raw: boolean): Promise<typeof shown> {
    const { data, images: [url] = [] } = (await callForImages('capture_frame', { raw })) ?? {};
    if (!data || !url) return undefined;
    return {
      url,
      width: Number(data.width_px),
      height: Number(data.height_px),
      isStraight: data.straightened === true,
    };
  }

  async function beginMarking(workspace: string): Promise<void> {
    const frame = (await call('move2observation_pose', { workspace_id: workspace })) && (await capture(true));
    if (frame) setMarking({ workspace, frame });
  }

  async function saveCorners(workspace: string, corners: Point[]): Promise<void> {
    setMarking(undefined);
    setShown(undefined);
    await save({ cameraCorners: { ...marked, [workspace]: corners.map(({ x, y }) => [x, y]) } });
  }

  return (
    <Section
      title="Camera"
      description="Once a workspace's corners are marked, a model or your own detector can find any object in it."
      actions={
        <Button icon={Camera} disabled={cannotAct} onClick={async () => setShown(await capture(false))}>
          Show a frame
        </Button>
      }
    >
      <Card className="flex flex-col gap-4 empty:hidden">
        {workspaces.map(({ id }) => (
          <div key={id} className="flex items-center gap-4">
            <p className="wrap-anywhere flex-1">
              <span className="font-medium">{id}</span>
              <span className="text-muted">: corners {Object.hasOwn(marked, id) ? 'marked' : 'not marked yet'}</span>
            </p>
            <Button icon={Scan} disabled={cannotAct} onClick={() => beginMarking(id)}>
              Move and mark corners…
            </Button>
          </div>
        ))}
        {shown && (
          <figure className="flex flex-col items-center gap-2">
            <img src={shown.url} alt="What the camera sees" className="max-h-80 max-w-full rounded-md" />
            <figcaption className="text-muted text-xs">
              {shown.isStraight
                ? 'Straightened. It should show just the workspace, with its far edge at the top.'
                : 'As taken. A frame is straightened only at the observation pose, with corners marked.'}
            </figcaption>
          </figure>
        )}
      </Card>
      {marking && (
        <CornersDialog
          frame={marking.frame}
          onClose={() => setMarking(undefined)}
          onSave={(corners) => saveCorners(marking.workspace, corners)}
        />
      )}
    </Section>
  );
}

function CornersDialog({
  frame,
  onClose,
  onSave,
}: {
  frame: Frame;
  onClose(): void;
  onSave(corners: Point[]): void;
}): ReactNode {
  const [corners, setCorners] = useState<Point[]>([]);
  const next = CORNERS[corners.length];
  const isSound = !next && goesClockwise(corners);
  return (
    <Dialog
      size="lg"
      title="Mark the workspace's corners"
      description="Far, near, left and right are as seen from the arm's base, whichever way the camera is turned."
      onClose={onClose}
      footer={
        <>
          <Button disabled={corners.length === 0} onClick={() => setCorners(corners.slice(0, -1))} className="mr-auto">
            Undo
          </Button>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="primary" disabled={!isSound} onClick={() => onSave(corners)}>
            Save
          </Button>
        </>
      }
    >
      <Notice tone={next ? 'accent' : isSound ? 'success' : 'warning'}>
        {next && `Click the ${next} corner (${corners.length + 1} of 4).`}
        {isSound && 'All four are marked.'}
        {!next && !isSound && `These do not go clockwise. Undo them, and mark ${CORNERS.join(', ')}.`}
      </Notice>
      <CornerPicker frame={frame} corners={corners} onMark={(corner) => setCorners([...corners, corner].slice(0, 4))} />
    </Dialog>
  );
}
