import type { ReactNode } from 'react';
import type { Timing } from '../../../app/automation/timing.ts';
import { api, type Outputs } from '../../hub/api.ts';
import { useQuery } from '../../hub/use-query.ts';
import { cn } from '../../ui/cn.ts';
import { formatMoment } from './moment.ts';

const HOLDING = {
  true: 'This holds now, so it will fire the next time that it becomes true.',
  false: 'This does not hold now. It will fire when that changes.',
  null: 'A trigger never fires on a missing reading.',
};

interface OutlookProps {
  /** Text is what the form still lacks. */
  timing: Timing | string;
  /** Half-typed text is no mistake, so a problem looks like one only after a try to save. */
  isStrict: boolean;
  /** Changes when the readings do. */
  readings: unknown;
}

/** What the hub makes of the form so far: the next runs, whether the condition holds, or what is wrong. */
export function Outlook({ timing, isStrict, readings }: OutlookProps): ReactNode {
  const { data } = useQuery(
    async (signal) => (typeof timing === 'string' ? undefined : api.automation.preview.query(timing, { signal })),
    [timing, readings],
  );
  const problem =
    typeof timing === 'string' ? timing : data?.problem && `${data.problem.reason} ${data.problem.nextStep}`;
  const isError = isStrict && Boolean(problem);
  return (
    <p
      role={isError ? 'alert' : 'status'}
      className={cn('wrap-anywhere min-h-4 text-xs', isError ? 'text-danger' : 'text-muted')}
    >
      {problem || (data && describe(data))}
    </p>
  );
}

function describe({ times, timeZone, holdsNow, missing }: Outputs['automation']['preview']): string {
  if (times.length === 0) return `${missing} ${HOLDING[`${holdsNow}`]}`.trim();
  // A page can be at the far end of a tunnel.
  const isElsewhere = timeZone !== Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zone = isElsewhere && times.length > 1 ? ` Patchbay repeats by the clock of ${timeZone}.` : '';
  return `Runs ${times.map(formatMoment).join('; ')}${times.length > 1 ? '; and so on' : ''}.${zone}`;
}
