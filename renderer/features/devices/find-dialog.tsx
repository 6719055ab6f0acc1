import { Radar, Radio, RotateCw } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import type { FoundDevice } from '../../../app/devices/discover.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useHub } from '../../hub/store.ts';
import { useAction } from '../../hub/use-action.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { IconTile } from '../../ui/icon-tile.tsx';
import { StatusDot } from '../../ui/status-dot.tsx';
import { addressOf } from './address.ts';
import { SimulateButtons } from './simulate-buttons.tsx';
import { openDeviceDialog } from './store.ts';

/** Opening it is the person's request to look. It looks once, and again only when asked. */
export function FindDialog({ onClose }: { onClose(): void }): ReactNode {
  const isMac = useHub(({ platform }) => platform === 'darwin');
  const [found, setFound] = useState<FoundDevice[]>();
  const search = useAction(async () => setFound(await api.devices.discover.mutate({})));
  const begin = useEffectEvent(() => void search.run());
  useEffect(() => begin(), []);

  return (
    <Dialog
      title="Find devices"
      description="Patchbay listens for devices that announce themselves on your network."
      onClose={onClose}
      footer={
        <>
          <Button onClick={() => openDeviceDialog({ type: 'pair' })} className="mr-auto">
            Add by address
          </Button>
          <Button icon={RotateCw} pending={search.pending} onClick={() => search.run()}>
            {search.pending ? 'Looking' : 'Look again'}
          </Button>
        </>
      }
    >
      <div aria-live="polite" className="flex min-h-44 flex-col gap-2.5">
        <ProblemNotice problem={search.problem} />
        {found?.map((device) => (
          <FoundCard key={`${device.kind}/${device.id}/${addressOf(device)}`} device={device} />
        ))}
        {search.pending && !found?.length && (
          <p className="m-auto flex items-center gap-2 text-muted">
            <StatusDot status="busy" />
            Listening for a few seconds
          </p>
        )}
        {!search.pending && found?.length === 0 && (
          <EmptyState
            icon={Radar}
            title="No device answered"
            className="px-0 py-3"
            actions={<SimulateButtons onAdded={onClose} />}
          >
            Check that it has power and is on the same network as this computer
            {isMac && ', and that Patchbay has Local Network access in System Settings'}. If you know its address, add
            it by that.
          </EmptyState>
        )}
      </div>
    </Dialog>
  );
}

function FoundCard({ device }: { device: FoundDevice }): ReactNode {
  const { id, model, simulated, pairedAs } = device;
  return (
    <Card role="group" aria-label={`${model} ${id}`} className="flex items-center gap-3 p-3">
      <IconTile icon={Radio} tone={pairedAs ? 'neutral' : 'accent'} />
      <div className="min-w-0 flex-1">
        <h3 className="truncate font-semibold">{simulated ? `${model} (simulated)` : model}</h3>
        <p className="truncate text-muted">
          {id} · {addressOf(device)}
        </p>
      </div>
      {pairedAs ? (
        <Badge className="max-w-40">Added as {pairedAs}</Badge>
      ) : (
        <Button variant="primary" onClick={() => openDeviceDialog({ type: 'pair', found: device })}>
          Add
        </Button>
      )}
    </Card>
  );
}
