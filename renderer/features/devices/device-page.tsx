import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import { useHub } from '../../hub/store.ts';
import { buttonClass } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { FactList } from '../../ui/fact-list.tsx';
import { asObject, asString } from '../../ui/json.ts';
import { Screen } from '../../ui/screen.tsx';
import { Section } from '../../ui/section.tsx';
import { addressOf, pathOf } from './address.ts';
import { DeviceBody, DeviceSummary, SimulatedBadge } from './device-card.tsx';
import { DeviceMenu } from './device-menu.tsx';
import { LargerView } from './family-views.tsx';
import { type DeviceKind, useDeviceKinds } from './kinds.ts';
import { Preferences } from './preferences.tsx';

/** `path` is as the router gives it, partly decoded. */
export function DevicePage({ path }: { path: string }): ReactNode {
  const device = useHub(({ devices }) => devices.find((each) => decodeURI(pathOf(each)) === path));
  const kind = useDeviceKinds().find((each) => each.kind === device?.kind);
  if (!device) return <NoSuchDevice />;
  return (
    <Screen
      title={device.name}
      description={
        <>
          <Link href="/devices" className="rounded-sm underline underline-offset-2 hover:text-ink">
            Devices
          </Link>{' '}
          / {device.model}
        </>
      }
      actions={
        <>
          {device.simulated && <SimulatedBadge />}
          <DeviceSummary device={device} />
          <DeviceMenu device={device} />
        </>
      }
    >
      <div key={path} className="mx-auto flex max-w-6xl flex-col gap-6">
        <Card
          role="group"
          aria-label={device.name}
          className="@container flex flex-col p-0 pt-4 [&>.border-t:first-child]:-mt-4 [&>.border-t:first-child]:border-t-0 empty:hidden"
        >
          <DeviceBody device={device} />
        </Card>
        <LargerView device={device} />
        {kind && <Preferences device={device} schema={kind.preferences} />}
        <Section title="Pairing">
          <Card>
            <FactList facts={{ Model: device.model, Address: addressOf(device), ...pairedWith(device, kind) }} />
          </Card>
        </Section>
      </div>
    </Screen>
  );
}

function pairedWith({ settings, secrets }: DeviceView, kind: DeviceKind | undefined): Record<string, string> {
  const facts = Object.entries(asObject(kind?.settings.properties)).map(([key, field]) => [
    asString(asObject(field).title) ?? key,
    secrets.includes(key) ? 'Stored as a secret' : String(settings[key] ?? ''),
  ]);
  return Object.fromEntries(facts);
}

function NoSuchDevice(): ReactNode {
  return (
    <Screen fill title="Devices">
      <EmptyState
        icon={SearchX}
        title="There is no such device"
        actions={
          <Link href="/devices" className={buttonClass({ variant: 'primary' })}>
            See all devices
          </Link>
        }
      >
        It may have been removed.
      </EmptyState>
    </Screen>
  );
}
