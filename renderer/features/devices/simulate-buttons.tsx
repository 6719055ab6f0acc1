import { FlaskConical } from 'lucide-react';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { api } from '../../hub/api.ts';
import { orToast, useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { type DeviceKind, useDeviceKinds } from './kinds.ts';

/** One button for each kind of device. */
export function SimulateButtons({ onAdded }: { onAdded?(): void }): ReactNode {
  return useDeviceKinds().map((kind) => <SimulateButton key={kind.kind} {...kind} onAdded={onAdded} />);
}

function SimulateButton({ kind, title, onAdded }: DeviceKind & { onAdded?(): void }): ReactNode {
  async function pair(): Promise<void> {
    const { name, warnings } = await api.devices.pairSimulated.mutate({ kind });
    toast.success(`Added ${name}`, { description: 'It is a simulation on this computer, not a real device.' });
    for (const warning of warnings) toast.warning(warning);
    onAdded?.();
  }
  const add = useAction(() => orToast(pair()));
  return (
    <Button icon={FlaskConical} pending={add.pending} onClick={() => add.run()}>
      Try a simulated {title}
    </Button>
  );
}
