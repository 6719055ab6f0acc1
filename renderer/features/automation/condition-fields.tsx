import { type ReactNode, useRef } from 'react';
import type { Outputs } from '../../hub/api.ts';
import { Button } from '../../ui/button.tsx';
import { Field } from '../../ui/field.tsx';
import { Input } from '../../ui/input.tsx';
import { Select } from '../../ui/select.tsx';
import type { DraftProps } from './draft.ts';

export type Watchable = Outputs['automation']['devices'][number];

interface ConditionFieldsProps extends DraftProps {
  devices: Watchable[];
  outlook: ReactNode;
}

export function ConditionFields({ draft, change, devices, outlook }: ConditionFieldsProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const metrics = devices.find(({ name }) => name === draft.device)?.metrics ?? [];
  // A family declares the metrics of all its models, so those that this one reads come alone while there are any.
  const read = metrics.filter(({ value }) => value !== null);
  const shown = read.length > 0 ? read : metrics;

  function add(name: string): void {
    const before = draft.condition.trim();
    const isComplete = /[\d)]$/.test(before);
    change({ condition: `${before}${isComplete ? ' AND' : ''} ${name} > `.trimStart() });
    input.current?.focus();
  }

  return (
    <>
      <div className="grid grid-cols-[1fr_11rem] items-start gap-3">
        <Field label="Device to watch">
          <Select
            value={draft.device}
            options={devices.map(({ name }) => ({ value: name, label: name }))}
            onChange={(device) => change({ device })}
          />
        </Field>
        <Field label="Cool-down" hint="minutes">
          <Input
            type="number"
            min={0}
            value={draft.cooldown}
            onChange={({ target }) => change({ cooldown: target.value })}
          />
        </Field>
      </div>
      <div className="flex flex-col gap-1.5">
        <Field label="Condition" hint="comparisons, AND, OR, NOT and brackets">
          <Input
            mono
            ref={input}
            placeholder={shown[0] && `${shown[0].name} > 50`}
            value={draft.condition}
            onChange={({ target }) => change({ condition: target.value })}
          />
        </Field>
        <fieldset aria-label="Metrics" className="flex flex-wrap gap-1.5">
          {shown.map(({ name, label, unit, value }) => (
            <Button key={name} size="sm" title={`Add ${label} to the condition`} onClick={() => add(name)}>
              <code>{name}</code>
              <span className="font-normal text-muted">{value === null ? 'no reading' : `${value} ${unit}`}</span>
            </Button>
          ))}
        </fieldset>
        {outlook}
      </div>
    </>
  );
}
