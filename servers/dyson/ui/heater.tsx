import { Flame, Minus, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button, IconButton } from '../../../renderer/ui/button.tsx';
import { cn } from '../../../renderer/ui/cn.ts';
import type { PanelStatus } from '../device-state.ts';
import { HEAT_LIMITS_C } from '../protocol/limits.ts';
import type { Sender } from './use-send.ts';

const USUAL_TARGET_C = 21;

/** The target is only a draft until it is sent, and stopping works while Patchbay is paused. */
export function Heater({
  status,
  disabled,
  send,
  isWaiting,
}: { status: PanelStatus; disabled: boolean } & Sender): ReactNode {
  const [draft, setDraft] = useState<number>();
  const stored = Math.round(status.heatTargetC ?? USUAL_TARGET_C);
  const target = draft ?? stored;
  const isOn = status.power === true && status.heatMode === true;

  async function start(): Promise<void> {
    if (await send('heat', 'start_heating', { target_celsius: target })) setDraft(undefined);
  }

  return (
    <fieldset
      aria-label="Heater"
      className={cn(
        'flex min-w-0 flex-wrap items-center gap-2 rounded-lg py-2 pr-2 pl-3',
        isOn ? 'bg-warning-soft' : 'bg-sunken',
      )}
    >
      <Flame className={isOn ? 'text-warning' : 'text-muted'} />
      <p className="mr-auto">{isOn ? (status.heatingNow ? 'Heating' : 'Heater resting') : 'Heater off'}</p>
      <div className="flex items-center">
        <IconButton
          size="sm"
          icon={Minus}
          label="Lower the target"
          disabled={disabled || target <= HEAT_LIMITS_C.lowest}
          onClick={() => setDraft(target - 1)}
        />
        <output aria-label="Target" className="w-11 text-center font-medium tabular-nums">
          {target} °C
        </output>
        <IconButton
          size="sm"
          icon={Plus}
          label="Raise the target"
          disabled={disabled || target >= HEAT_LIMITS_C.highest}
          onClick={() => setDraft(target + 1)}
        />
      </div>
      {(!isOn || target !== stored) && (
        <Button size="sm" singleClick disabled={disabled} pending={isWaiting('heat')} onClick={start}>
          {isOn ? 'Set target' : 'Start heating'}
        </Button>
      )}
      {isOn && (
        <Button size="sm" singleClick pending={isWaiting('stop')} onClick={() => send('stop', 'stop_heating')}>
          Stop heating
        </Button>
      )}
    </fieldset>
  );
}
