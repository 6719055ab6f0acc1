import { Plus, Radar, Radio } from 'lucide-react';
import type { ReactNode } from 'react';
import { useParams } from 'wouter';
import { useHub } from '../../hub/store.ts';
import { Button } from '../../ui/button.tsx';
import { cn } from '../../ui/cn.ts';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Pane } from '../../ui/pane.tsx';
import { Screen } from '../../ui/screen.tsx';
import { DeviceCard } from './device-card.tsx';
import { DevicePage } from './device-page.tsx';
import { SimulateButtons } from './simulate-buttons.tsx';
import { openDeviceDialog } from './store.ts';

export function DevicesScreen(): ReactNode {
  const { kind, id } = useParams();
  return kind ? <DevicePage path={`/devices/${kind}/${id}`} /> : <AllDevices />;
}

function AllDevices(): ReactNode {
  const devices = useHub((state) => state.devices);
  const add = (
    <Button icon={Plus} onClick={() => openDeviceDialog({ type: 'pair' })}>
      Add a device
    </Button>
  );
  const find = (
    <Button variant="primary" icon={Radar} onClick={() => openDeviceDialog({ type: 'find' })}>
      Find devices
    </Button>
  );

  if (devices.length === 0) {
    return (
      <Screen title="Devices" description="Things on your own network that your clients can read and control.">
        <div className="flex min-h-full">
          <EmptyState
            icon={Radio}
            title="No devices yet"
            actions={
              <>
                {find}
                {add}
                <p className="mt-5 w-full text-muted">No hardware at hand?</p>
                <SimulateButtons />
              </>
            }
          >
            Patchbay looks on your network only when you ask or a device is lost, and talks to each device directly.
          </EmptyState>
        </div>
      </Screen>
    );
  }

  return (
    <Screen
      title="Devices"
      description={`${devices.filter(({ state }) => state.online).length} of ${devices.length} online.`}
      actions={
        <>
          {add}
          {find}
        </>
      }
    >
      <div className={cn('mx-auto grid max-w-6xl grid-cols-1 gap-4', devices.length > 1 && '@4xl:grid-cols-2')}>
        {devices.map((device) => (
          <Pane key={`${device.kind}/${device.id}`} name={device.name} resetKey={device}>
            <DeviceCard device={device} />
          </Pane>
        ))}
      </div>
    </Screen>
  );
}
