import { Power } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import { Button } from '../../../renderer/ui/button.tsx';
import { cn } from '../../../renderer/ui/cn.ts';
import { Notice } from '../../../renderer/ui/notice.tsx';
import type { PanelProps } from '../../kit/panel.ts';
import type { Status } from '../protocol/status.ts';

const SPEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

/** The controls show what the purifier has confirmed, never what was only asked for. */
export function Panel({ status, disabled, call }: PanelProps<Status>): ReactNode {
  const [asked, setAsked] = useState<number | 'power'>();
  const [note, setNote] = useState<string>();
  const labelId = useId();
  const current = status.power && !status.auto ? status.speed : null;
  const filterPercent = status.hepaPercent ?? status.filterPercent;

  async function send(control: number | 'power', tool: string, args?: Record<string, unknown>): Promise<void> {
    setAsked(control);
    const outcome = await call(tool, args);
    setNote(typeof outcome?.note === 'string' ? outcome.note : undefined);
    setAsked((latest) => (latest === control ? undefined : latest));
  }

  return (
    <div className="flex flex-col gap-3">
      <div className="flex items-end gap-4">
        <fieldset aria-labelledby={labelId} disabled={disabled} className="min-w-0 max-w-md flex-1">
          <p className="mb-1.5 flex justify-between text-muted text-xs">
            <span>
              <span id={labelId}>Fan speed</span>
              {status.power && status.auto && ': auto'}
            </span>
            {filterPercent !== null && <span>Filter: {filterPercent}% left</span>}
          </p>
          <div className="flex gap-0.5">
            {SPEEDS.map((speed) => (
              <button
                key={speed}
                type="button"
                aria-label={`Speed ${speed}`}
                aria-pressed={speed === current}
                onClick={() => send(speed, 'set_speed', { speed })}
                className={cn(
                  'h-8 min-w-0 flex-1 rounded-xs font-medium text-xs tabular-nums first:rounded-l-md last:rounded-r-md focus-visible:z-10 disabled:opacity-50',
                  speed <= (current ?? 0) ? 'bg-accent-soft text-accent' : 'bg-hover text-muted enabled:hover:text-ink',
                  'inset-ring-accent/50 enabled:hover:inset-ring aria-pressed:bg-accent aria-pressed:text-on-accent',
                  speed === asked && 'inset-ring animate-pulse',
                )}
              >
                {speed}
              </button>
            ))}
          </div>
        </fieldset>
        <Button
          icon={Power}
          disabled={disabled}
          singleClick
          pending={asked === 'power'}
          onClick={() => send('power', status.power ? 'turn_off' : 'turn_on')}
          className="ml-auto w-25"
        >
          {status.power ? 'Turn off' : 'Turn on'}
        </Button>
      </div>
      {status.warningCode === 'FLTR' && <Notice tone="warning">The filter is spent. Replace it.</Notice>}
      {note && <Notice>{note}</Notice>}
    </div>
  );
}
