import type { ReactNode } from 'react';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import type { ServerOptions } from '../../../app/settings/schema.ts';
import { Field } from '../../ui/field.tsx';
import { Fold } from '../../ui/fold.tsx';
import { Input } from '../../ui/input.tsx';
import { Switch } from '../../ui/switch.tsx';

const WEEK_SECONDS = 7 * 24 * 3600;
const USUAL_FAILURES = '5';

/** A server's label, its hold on new tools and its circuit breaker, as their form holds them. */
export interface Guards extends Pick<ServerOptions, 'label' | 'holdNewTools' | 'breakerCountsErrors'> {
  hasBreaker: boolean;
  failures: string;
  seconds: string;
}

export function guardsOf({
  label,
  holdNewTools,
  breakerCountsErrors,
  breakerFailures,
  breakerSeconds,
}: ServerView): Guards {
  const failures = breakerFailures > 0 ? String(breakerFailures) : USUAL_FAILURES;
  return {
    label,
    holdNewTools,
    breakerCountsErrors,
    hasBreaker: breakerFailures > 0,
    failures,
    seconds: String(breakerSeconds),
  };
}

export function optionsOfGuards({ hasBreaker, failures, seconds, ...same }: Guards): Partial<ServerOptions> {
  return {
    ...same,
    ...(hasBreaker ? { breakerFailures: Number(failures), breakerSeconds: Number(seconds) } : { breakerFailures: 0 }),
  };
}

export function checkGuards({
  hasBreaker,
  failures,
  seconds,
}: Guards): { failures?: string; seconds?: string } | undefined {
  const errors = {
    failures: /^[1-9]\d{0,5}$/.test(failures.trim()) ? undefined : 'Give a whole number of 1 or more.',
    seconds:
      Number(seconds) > 0 && Number(seconds) <= WEEK_SECONDS ? undefined : 'Give a number of seconds, up to a week.',
  };
  return hasBreaker && (errors.failures || errors.seconds) ? errors : undefined;
}

interface GuardFieldsProps {
  guards: Guards;
  onChange(guards: Guards): void;
  isChecked: boolean;
  /** Its tools come with Patchbay, so none is ever held. */
  isPinned: boolean;
}

export function GuardFields({ guards, onChange, isChecked, isPinned }: GuardFieldsProps): ReactNode {
  const errors = isChecked ? checkGuards(guards) : undefined;
  const change = (part: Partial<Guards>): void => onChange({ ...guards, ...part });
  const amount = (key: 'failures' | 'seconds'): ReactNode => (
    <span className="flex items-center gap-2 text-muted">
      <Input
        inputMode="decimal"
        value={guards[key]}
        onChange={({ target }) => change({ [key]: target.value })}
        className="w-20 text-right tabular-nums"
      />
      <span className="w-13">{key}</span>
    </span>
  );
  return (
    <Fold label="Label and protection">
      <Field
        label="Label"
        hint="optional"
        help="Starts each tool’s description, so that a model can tell two instances apart."
      >
        <Input
          maxLength={200}
          placeholder="Work mailbox"
          value={guards.label}
          onChange={({ target }) => change({ label: target.value })}
        />
      </Field>
      {isPinned && (
        <Field inline label="Hold new tools" help="A tool that it adds later is offered only once you accept it.">
          <Switch checked={guards.holdNewTools} onChange={(holdNewTools) => change({ holdNewTools })} />
        </Field>
      )}
      <Field inline label="Circuit breaker" help="Refuses calls for a while after crashes or time-outs in a row.">
        <Switch checked={guards.hasBreaker} onChange={(hasBreaker) => change({ hasBreaker })} />
      </Field>
      {guards.hasBreaker && (
        <div className="flex flex-col gap-3 border-l-2 pl-4">
          <Field inline label="Trip after" error={errors?.failures}>
            {amount('failures')}
          </Field>
          <Field inline label="Try again after" error={errors?.seconds}>
            {amount('seconds')}
          </Field>
          <Field inline label="Count a tool’s own errors">
            <Switch
              checked={guards.breakerCountsErrors}
              onChange={(breakerCountsErrors) => change({ breakerCountsErrors })}
            />
          </Field>
        </div>
      )}
    </Fold>
  );
}
