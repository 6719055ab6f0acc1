import { FlaskConical, Pencil, Power, Radio, Trash2, WifiOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import { useHub } from '../../hub/store.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button, buttonClass } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { IconTile } from '../../ui/icon-tile.tsx';
import { Menu, MenuItem, MenuSeparator } from '../../ui/menu.tsx';
import { type Status, StatusDot } from '../../ui/status-dot.tsx';
import { TimeAgo } from '../../ui/time-ago.tsx';
import { switchServer } from '../servers/actions.ts';
import { addressOf } from './address.ts';
import { Controls } from './controls.tsx';
import { Readings } from './readings.tsx';
import { openDeviceDialog } from './store.ts';

export function DeviceCard({ device }: { device: DeviceView }): ReactNode {
  const { name, model, simulated, family, state } = device;
  const server = useHub(({ servers }) => servers.find(({ id }) => id === family));
  const isSwitchedOff = server?.enabled === false;
  const status: Status = state.online ? 'ok' : isSwitchedOff ? 'off' : state.problem ? 'warning' : 'busy';

  return (
    <Card role="group" aria-label={name} className="@container flex flex-col p-0">
      <div className="flex items-center gap-3 p-4 pr-3">
        <IconTile icon={status === 'warning' ? WifiOff : Radio} tone={state.online ? 'accent' : 'neutral'} />
        <div className="min-w-0 flex-1">
          <div className="flex items-center gap-2">
            <h2 title={name} className="truncate font-semibold">
              {name}
            </h2>
            {simulated && <Badge icon={FlaskConical}>Simulated</Badge>}
          </div>
          <p className="truncate text-muted">{simulated ? model : `${model} · ${addressOf(device)}`}</p>
        </div>
        <p className="flex max-w-2/5 items-center gap-2">
          <StatusDot status={status} />
          {state.summary}
        </p>
        <Menu label={`More for ${name}`}>
          <MenuItem icon={Pencil} onSelect={() => openDeviceDialog({ type: 'rename', device })}>
            Rename
          </MenuItem>
          <MenuSeparator />
          <MenuItem danger icon={Trash2} onSelect={() => openDeviceDialog({ type: 'remove', device })}>
            Remove
          </MenuItem>
        </Menu>
      </div>
      {state.online ? (
        <>
          <Readings device={device} />
          <Controls device={device} />
        </>
      ) : (
        <div className="mx-4 mb-4 flex min-h-28 flex-1 flex-col items-center justify-center gap-3 rounded-lg bg-sunken p-6 text-center">
          <p className="wrap-anywhere max-w-md text-balance">{state.problem ?? 'Waiting for its first answer.'}</p>
          {state.lastSeen && (
            <p className="text-muted text-xs">
              Last seen <TimeAgo time={state.lastSeen} />.
            </p>
          )}
          {isSwitchedOff && (
            <Button icon={Power} onClick={() => switchServer(server.id, true)}>
              Switch on {server.id}
            </Button>
          )}
          {server?.failure && (
            <Link href={`/servers/${server.id}`} className={buttonClass()}>
              See its server
            </Link>
          )}
        </div>
      )}
    </Card>
  );
}
