import type { ReactNode } from 'react';
import { Checkbox } from '../../ui/checkbox.tsx';
import { Field, FieldGroup } from '../../ui/field.tsx';
import { Input } from '../../ui/input.tsx';
import { Segmented } from '../../ui/segmented.tsx';
import type { DraftProps } from './draft.ts';
import { DAYS } from './weekly.ts';

const WAYS = [
  { value: 'weekly', label: 'Repeat' },
  { value: 'at', label: 'Once' },
  { value: 'in', label: 'After a while' },
  { value: 'cron', label: 'Cron' },
] as const;

export function TimeFields({ draft, change, outlook }: DraftProps & { outlook: ReactNode }): ReactNode {
  return (
    <>
      <Segmented label="When" value={draft.way} options={WAYS} onChange={(way) => change({ way })} />
      <div className="flex flex-col gap-1.5">
        <WayFields draft={draft} change={change} />
        {outlook}
      </div>
      <Checkbox checked={draft.catchUp} onChange={(catchUp) => change({ catchUp })}>
        Catch up on a run that was missed while asleep or not running
      </Checkbox>
    </>
  );
}

function WayFields({ draft, change }: DraftProps): ReactNode {
  const { way, time, days, at, minutes, cron } = draft;
  if (way === 'at') {
    return (
      <Field label="Date and time" className="w-60">
        <Input type="datetime-local" value={at} onChange={({ target }) => change({ at: target.value })} />
      </Field>
    );
  }
  if (way === 'in') {
    return (
      <Field label="Minutes from now" className="w-40">
        <Input type="number" min={1} value={minutes} onChange={({ target }) => change({ minutes: target.value })} />
      </Field>
    );
  }
  if (way === 'cron') {
    return (
      <Field label="Pattern" hint="minute, hour, day, month, weekday">
        <Input mono value={cron} onChange={({ target }) => change({ cron: target.value })} />
      </Field>
    );
  }
  const pick = (day: string, isOn: boolean): void =>
    change({ days: DAYS.filter((each) => (each === day ? isOn : days.includes(each))) });
  return (
    <div className="flex flex-wrap items-start gap-x-6 gap-y-3">
      <Field label="Time" className="w-32">
        <Input type="time" value={time} onChange={({ target }) => change({ time: target.value })} />
      </Field>
      <FieldGroup label="Days">
        <div className="flex min-h-8 flex-wrap items-center gap-x-4">
          {DAYS.map((day) => (
            <Checkbox key={day} checked={days.includes(day)} onChange={(isOn) => pick(day, isOn)}>
              {day}
            </Checkbox>
          ))}
        </div>
      </FieldGroup>
    </div>
  );
}
