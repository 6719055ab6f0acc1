import type { ReactNode } from 'react';
import { Checkbox } from '../../ui/checkbox.tsx';
import { Field, FieldGroup } from '../../ui/field.tsx';
import { Input, Textarea } from '../../ui/input.tsx';
import { Segmented } from '../../ui/segmented.tsx';
import { Select } from '../../ui/select.tsx';
import { Switch } from '../../ui/switch.tsx';
import { ACTION_CHOICES } from './actions.tsx';
import { type Draft, UNITS } from './draft.ts';
import { FINDERS } from './kinds.ts';
import type { FieldsProps } from './scope-fields.tsx';

const UNIT_CHOICES = Object.keys(UNITS).map((unit) => ({ value: unit as Draft['unit'], label: unit }));

/** What a rule does, which differs with its kind. */
export function EffectFields(props: FieldsProps): ReactNode {
  const { draft, change, errors } = props;
  switch (draft.kind) {
    case 'permit':
      return (
        <Segmented
          label="What happens"
          value={draft.action}
          options={ACTION_CHOICES}
          onChange={(action) => change({ action })}
          className="w-full"
        />
      );
    case 'note':
      return (
        <Field label="Note" error={errors.text}>
          <Textarea
            placeholder="Amounts are in cents."
            value={draft.text}
            onChange={({ target }) => change({ text: target.value })}
          />
        </Field>
      );
    case 'mask':
      return <MaskFields {...props} />;
    case 'rate':
      return (
        <div className="grid grid-cols-[2fr_3fr] items-start gap-3">
          <Field label="Most calls" error={errors.calls}>
            <Input inputMode="numeric" value={draft.calls} onChange={({ target }) => change({ calls: target.value })} />
          </Field>
          <TimeField label="In any" {...props} />
        </div>
      );
    case 'cache':
      return <TimeField label="Keep a result for" {...props} />;
    case 'once':
      return <TimeField label="Refuse a repeat within" {...props} />;
    case 'cap':
      return (
        <Field label="Largest result" error={errors.bytes}>
          <span className="flex items-center gap-2 text-muted">
            <Input
              inputMode="decimal"
              value={draft.kilobytes}
              onChange={({ target }) => change({ kilobytes: target.value })}
              className="w-24"
            />
            KB
          </span>
        </Field>
      );
  }
}

function TimeField({ label, draft, change, errors }: FieldsProps & { label: string }): ReactNode {
  return (
    <div className="flex items-start gap-2">
      <Field label={label} error={errors.seconds} className="w-40">
        <Input inputMode="decimal" value={draft.time} onChange={({ target }) => change({ time: target.value })} />
      </Field>
      <Select
        aria-label="Unit of time"
        value={draft.unit}
        options={UNIT_CHOICES}
        onChange={(unit) => change({ unit })}
        className="mt-6.5 w-28"
      />
    </div>
  );
}

function MaskFields({ draft, change, errors }: FieldsProps): ReactNode {
  const others = (finder: string): string[] => draft.finders.filter((each) => each !== finder);
  return (
    <>
      <FieldGroup label="Hide" error={errors.rule}>
        <div className="flex flex-wrap gap-x-5 gap-y-1">
          {Object.entries(FINDERS).map(([finder, label]) => (
            <Checkbox
              key={finder}
              checked={draft.finders.includes(finder)}
              onChange={(on) => change({ finders: [...others(finder), ...(on ? [finder] : [])] })}
            >
              {label}
            </Checkbox>
          ))}
        </div>
      </FieldGroup>
      <div className="grid grid-cols-2 items-start gap-3">
        <Field label="Fields" hint="one a line" error={errors.fields}>
          <Textarea
            mono
            placeholder="owner.phone"
            value={draft.fields}
            onChange={({ target }) => change({ fields: target.value })}
            className="min-h-8"
          />
        </Field>
        <Field label="Regular expressions" hint="one a line" error={errors.patterns}>
          <Textarea
            mono
            placeholder="/ACME-\d+/i"
            value={draft.expressions}
            onChange={({ target }) => change({ expressions: target.value })}
            className="min-h-8"
          />
        </Field>
      </div>
      <Field inline label="Leave a hint" help="Such as the last four digits of a card.">
        <Switch checked={draft.partly} onChange={(partly) => change({ partly })} />
      </Field>
    </>
  );
}

export function ConditionField({ draft, change, errors }: FieldsProps): ReactNode {
  return (
    <Field
      label="Only when"
      hint="optional"
      error={errors.when}
      help="Compare arguments with ==, !=, <, <=, >, >= or contains. Join with “and” or “or”."
    >
      <Input
        mono
        placeholder="speed > 7"
        value={draft.when}
        onChange={({ target }) => change({ when: target.value })}
      />
    </Field>
  );
}
