import { ChevronDown, Radar, Radio, RotateCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { FoundDevice } from '../../../../app/devices/discover.ts';
import type { Search } from '../../../../app/devices/search.ts';
import { api } from '../../../hub/api.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { useHub } from '../../../hub/store.ts';
import { useHubEffect } from '../../../hub/use-query.ts';
import { Badge } from '../../../ui/badge.tsx';
import { Button } from '../../../ui/button.tsx';
import { Card } from '../../../ui/card.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { EmptyState } from '../../../ui/empty-state.tsx';
import { IconTile } from '../../../ui/icon-tile.tsx';
import { Menu, MenuCaption, MenuItem } from '../../../ui/menu.tsx';
import { StatusDot } from '../../../ui/status-dot.tsx';
import { addressOf } from '../address.ts';
import { useDeviceKinds } from '../kinds.ts';
import { SimulateButtons } from '../simulate-buttons.tsx';
import { openDeviceDialog } from '../store.ts';

interface Where {
  kind: string;
  where: Search;
}

const DOING = {
  listen: 'Listening for a few seconds',
  fixed: "Asking the maker's fixed addresses",
  subnet: 'Asking each address of your network, which can take a minute',
};

/** Opening it is the person's request to listen. It listens once, and does more only when asked. */
export function FindDialog({ onClose }: { onClose(): void }): ReactNode {
  const isMac = useHub(({ platform }) => platform === 'darwin');
  const [look, setLook] = useState<{ round: number; search?: Where }>({ round: 0 });
  const [last, setLast] = useState<{ round: number; found: FoundDevice[] }>();
  const problem = useHubEffect(
    async (signal) => {
      if (last?.round === look.round) return;
      const { search, round } = look;
      const found = await (search
        ? api.devices.search.mutate(search, { signal })
        : api.devices.discover.mutate({}, { signal }));
      setLast({ round, found });
    },
    [look],
  );
  const isLooking = !problem && last?.round !== look.round;
  const lookAgain = (search?: Where): void => setLook({ round: look.round + 1, search });

  return (
    <Dialog
      title="Find devices"
      description="Patchbay listens for devices that announce themselves on your network."
      onClose={onClose}
      footer={
        <>
          <Button onClick={() => openDeviceDialog({ type: 'pair' })} className="mr-auto">
            Add another way
          </Button>
          <SearchMenu onPick={lookAgain} />
          <Button icon={RotateCw} pending={isLooking} onClick={() => lookAgain()}>
            {isLooking ? 'Looking' : 'Look again'}
          </Button>
        </>
      }
    >
      <div aria-live="polite" className="flex min-h-44 flex-col gap-2.5">
        <ProblemNotice problem={problem} />
        {last?.found.map((device) => (
          <FoundCard key={`${device.kind}/${device.id}/${addressOf(device)}`} device={device} />
        ))}
        {isLooking && (
          <p className="m-auto flex items-center gap-2 text-muted">
            <StatusDot status="busy" />
            {DOING[look.search?.where ?? 'listen']}
          </p>
        )}
        {!isLooking && last?.found.length === 0 && (
          <EmptyState
            icon={Radar}
            title="No device answered"
            className="px-0 py-3"
            actions={<SimulateButtons onAdded={onClose} />}
          >
            Check that it has power and is on the same network as this computer
            {isMac && ', and that Patchbay has Local Network access in System Settings'}. Some devices never announce
            themselves: add those another way.
          </EmptyState>
        )}
      </div>
    </Dialog>
  );
}

function SearchMenu({ onPick }: { onPick(search: Where): void }): ReactNode {
  const kinds = useDeviceKinds().filter(({ searches }) => searches.length > 0);
  if (kinds.length === 0) return null;
  return (
    <Menu
      trigger={
        <Button>
          Search
          <ChevronDown />
        </Button>
      }
    >
      <MenuCaption>A search connects to each address in turn. Use it only on a network of your own.</MenuCaption>
      {kinds.flatMap(({ kind, title, searches }) =>
        searches.map((where) => (
          <MenuItem key={`${kind} ${where}`} onSelect={() => onPick({ kind, where })}>
            {title}: {where === 'fixed' ? "the maker's fixed addresses" : 'this whole network'}
          </MenuItem>
        )),
      )}
    </Menu>
  );
}

function FoundCard({ device }: { device: FoundDevice }): ReactNode {
  const { id, model, simulated, pairedAs } = device;
  return (
    <Card role="group" aria-label={`${model} ${id ?? addressOf(device)}`} className="flex items-center gap-3 p-3">
      <IconTile icon={Radio} tone={pairedAs ? 'neutral' : 'accent'} />
      <div className="min-w-0 flex-1">
        <h3 className="truncate font-semibold">{simulated ? `${model} (simulated)` : model}</h3>
        <p className="truncate text-muted">
          {id && `${id} · `}
          {addressOf(device)}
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
