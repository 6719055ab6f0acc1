import { ChevronRight, FlaskConical, KeyRound, Network, Power, Radio, WifiOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import { useHub } from '../../hub/store.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button, buttonClass } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { IconTile } from '../../ui/icon-tile.tsx';
import { type Status, StatusDot } from '../../ui/status-dot.tsx';
import { TimeAgo } from '../../ui/time-ago.tsx';
import { switchServer } from '../servers/actions.ts';
import { addressOf, pathOf } from './address.ts';
import { DeviceMenu } from './device-menu.tsx';
import { Controls } from './family-views.tsx';
import { Readings } from './readings.tsx';
import { openDeviceDialog } from './store.ts';

export function DeviceCard({ device }: { device: DeviceView }): ReactNode {
  const { name, model, simulated, state } = device;
  const isLost = statusOf(device, useServerOf(device)) === 'warning';
  return (
    <Card role="group" aria-label={name} className="@container flex flex-col p-0">
      <div className="flex items-center gap-3 p-4 pr-3">
        <IconTile icon={isLost ? WifiOff : Radio} tone={state.online ? 'accent' : 'neutral'} />
        <div className="min-w-0 flex-1">
          <div className="flex items-center gap-2">
            <h2 title={name} className="min-w-0 font-semibold">
              <Link href={pathOf(device)} className="flex items-center gap-0.5 rounded-sm hover:text-accent">
                <span className="truncate">{name}</span>
                <ChevronRight className="size-3.5 text-muted" />
              </Link>
            </h2>
            {simulated && <SimulatedBadge />}
          </div>
          <p className="truncate text-muted">{simulated ? model : `${model} · ${addressOf(device)}`}</p>
        </div>
        <div className="max-w-2/5">
          <DeviceSummary device={device} />
        </div>
        <DeviceMenu device={device} />
      </div>
      <DeviceBody device={device} />
    </Card>
  );
}

export function SimulatedBadge(): ReactNode {
  return <Badge icon={FlaskConical}>Simulated</Badge>;
}

export function DeviceSummary({ device }: { device: DeviceView }): ReactNode {
  return (
    <p className="flex items-center gap-2">
      <StatusDot status={statusOf(device, useServerOf(device))} />
      {device.state.summary}
    </p>
  );
}

/** Its readings and controls, or why it has none and what to do. */
export function DeviceBody({ device }: { device: DeviceView }): ReactNode {
  const { state } = device;
  if (state.online) {
    return (
      <>
        <Readings device={device} />
        <Controls device={device} />
      </>
    );
  }
  return (
    <div className="mx-4 mb-4 flex min-h-28 flex-1 flex-col items-center justify-center gap-3 rounded-lg bg-sunken p-6 text-center">
      <p className="wrap-anywhere max-w-md text-balance">{state.problem ?? 'Waiting for its first answer.'}</p>
      {state.lastSeen && (
        <p className="text-muted text-xs">
          Last seen <TimeAgo time={state.lastSeen} />.
        </p>
      )}
      <Remedy device={device} />
    </div>
  );
}

function Remedy({ device }: { device: DeviceView }): ReactNode {
  const server = useServerOf(device);
  const { name, simulatedByHub, state } = device;
  if (server?.enabled === false) {
    return (
      <Button icon={Power} onClick={() => switchServer(server.id, true)}>
        Switch on {server.id}
      </Button>
    );
  }
  if (server?.failure) {
    return (
      <Link href={`/servers/${server.id}`} className={buttonClass()}>
        See its server
      </Link>
    );
  }
  if (!state.problem || simulatedByHub) return null;
  return state.needsPairing ? (
    <Button variant="primary" icon={KeyRound} onClick={() => openDeviceDialog({ type: 'pair', device: name })}>
      Re-pair
    </Button>
  ) : (
    <Button icon={Network} onClick={() => openDeviceDialog({ type: 'pair', device: name, way: 'manual' })}>
      Change address
    </Button>
  );
}

function useServerOf({ family }: DeviceView): ServerView | undefined {
  return useHub(({ servers }) => servers.find(({ id }) => id === family));
}

function statusOf({ state }: DeviceView, server: ServerView | undefined): Status {
  return state.online ? 'ok' : server?.enabled === false ? 'off' : state.problem ? 'warning' : 'busy';
}
