import { type LucideIcon, Moon, MoveHorizontal, Power, Sparkles } from 'lucide-react';
import { lazy, type ReactNode, useId } from 'react';
import { Button } from '../../../renderer/ui/button.tsx';
import { cn } from '../../../renderer/ui/cn.ts';
import { Notice } from '../../../renderer/ui/notice.tsx';
import type { PanelProps } from '../../kit/panel.ts';
import type { PanelStatus } from '../device-state.ts';
import { FeatureMenus } from './feature-menus.tsx';
import { Findings } from './findings.tsx';
import { Heater } from './heater.tsx';
import { type Sender, useSend } from './use-send.ts';

const SPEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

export const Page = lazy(async () => ({ default: (await import('./page.tsx')).Page }));

/** The controls show what the purifier has confirmed, never what was only asked for. */
export function Panel({ status, disabled, call }: PanelProps<PanelStatus>): ReactNode {
  const { note, ...sender } = useSend(call);
  return (
    <div className="flex flex-col gap-3">
      <fieldset disabled={disabled} className="flex min-w-0 flex-col gap-3">
        <div className="flex items-end gap-4">
          <Speeds status={status} {...sender} />
          <Button
            icon={Power}
            singleClick
            pending={sender.isWaiting('power')}
            onClick={() => sender.send('power', status.power ? 'turn_off' : 'turn_on')}
            className="ml-auto w-25"
          >
            {status.power ? 'Turn off' : 'Turn on'}
          </Button>
        </div>
        <div className="flex flex-wrap gap-2">
          <Mode label="Auto" icon={Sparkles} name="auto_mode" on={status.auto} {...sender} />
          <Mode label="Night" icon={Moon} name="night_mode" on={status.nightMode} {...sender} />
          <Mode label="Oscillate" icon={MoveHorizontal} name="oscillation" on={status.oscillation} {...sender} />
        </div>
        <FeatureMenus status={status} {...sender} />
      </fieldset>
      {status.features.includes('heating') && <Heater status={status} disabled={disabled} {...sender} />}
      <Findings findings={status.findings} />
      {note && <Notice>{note}</Notice>}
    </div>
  );
}

function Speeds({ status, send, isWaiting }: { status: PanelStatus } & Sender): ReactNode {
  const labelId = useId();
  const current = status.power && !status.auto ? status.speed : null;
  return (
    <fieldset aria-labelledby={labelId} className="min-w-0 max-w-md flex-1">
      <p className="mb-1.5 flex justify-between text-muted text-xs">
        <span>
          <span id={labelId}>Fan speed</span>
          {status.power && status.auto && ': auto'}
        </span>
        {status.filterLeft !== null && <span>Filter: {status.filterLeft}% left</span>}
      </p>
      <div className="flex gap-0.5">
        {SPEEDS.map((speed) => (
          <button
            key={speed}
            type="button"
            aria-label={`Speed ${speed}`}
            aria-pressed={speed === current}
            onClick={() => send(`speed ${speed}`, 'set_speed', { speed })}
            className={cn(
              'h-8 min-w-0 flex-1 rounded-xs font-medium text-xs tabular-nums first:rounded-l-md last:rounded-r-md focus-visible:z-10 disabled:opacity-50',
              speed <= (current ?? 0) ? 'bg-accent-soft text-accent' : 'bg-hover text-muted enabled:hover:text-ink',
              'inset-ring-accent/50 enabled:hover:inset-ring aria-pressed:bg-accent aria-pressed:text-on-accent',
              isWaiting(`speed ${speed}`) && 'inset-ring animate-pulse',
            )}
          >
            {speed}
          </button>
        ))}
      </div>
    </fieldset>
  );
}

interface ModeProps extends Sender {
  label: string;
  icon: LucideIcon;
  /** The end of its two tools' names. */
  name: string;
  /** Null on a model without it. */
  on: boolean | null;
}

function Mode({ label, icon, name, on, send, isWaiting }: ModeProps): ReactNode {
  if (on === null) return null;
  return (
    <Button
      size="sm"
      icon={icon}
      singleClick
      aria-pressed={on}
      pending={isWaiting(name)}
      onClick={() => send(name, `${on ? 'disable' : 'enable'}_${name}`)}
      className="aria-pressed:border-accent/50 aria-pressed:bg-accent-soft aria-pressed:text-accent"
    >
      {label}
    </Button>
  );
}
