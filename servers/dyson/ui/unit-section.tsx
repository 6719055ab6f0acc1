import { Stethoscope } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../../../renderer/ui/button.tsx';
import { Card } from '../../../renderer/ui/card.tsx';
import { Field } from '../../../renderer/ui/field.tsx';
import { Input } from '../../../renderer/ui/input.tsx';
import { Notice } from '../../../renderer/ui/notice.tsx';
import { Section } from '../../../renderer/ui/section.tsx';
import { Switch } from '../../../renderer/ui/switch.tsx';
import type { PanelProps } from '../../kit/panel.ts';
import type { PanelStatus } from '../device-state.ts';
import { SWEEP_LIMITS } from '../protocol/limits.ts';
import type { Health } from '../tools/monitoring.ts';
import { Findings } from './findings.tsx';
import { type Sender, useSend } from './use-send.ts';

/** What is too seldom used for the card. */
export function UnitSection({ status, disabled, call }: PanelProps<PanelStatus>): ReactNode {
  const { note, ...sender } = useSend(call);
  return (
    <Section title="This purifier">
      <Card className="p-0">
        <fieldset disabled={disabled} className="min-w-0 divide-y *:px-4 *:py-3">
          {status.features.includes('continuous monitoring') && (
            <Field
              inline
              label="Continuous monitoring"
              help="Keeps the sensors on in standby, for triggers and the charts."
            >
              <Switch
                checked={status.continuousMonitoring === true}
                pending={sender.isWaiting('monitoring')}
                onChange={(enabled) => sender.send('monitoring', 'set_continuous_monitoring', { enabled })}
              />
            </Field>
          )}
          {status.features.includes('sweep angles') && (
            <Angles key={`${status.angleLow} ${status.angleHigh}`} status={status} {...sender} />
          )}
          <HealthCheck call={call} />
        </fieldset>
      </Card>
      {note && <Notice>{note}</Notice>}
    </Section>
  );
}

function Angles({ status, send, isWaiting }: { status: PanelStatus } & Sender): ReactNode {
  const { lowest, highest, narrowest } = SWEEP_LIMITS;
  const angle = { type: 'number', required: true, min: lowest, max: highest, className: 'w-20' };
  return (
    <form
      className="flex items-center gap-2"
      onSubmit={(event) => {
        event.preventDefault();
        const angles = [...new FormData(event.currentTarget)].map(([name, text]) => [name, Number(text)]);
        void send('angles', 'set_sweep_angles', Object.fromEntries(angles));
      }}
    >
      <Heading title="Sweep angles">180° is straight ahead. Keep them {narrowest}° apart, or equal to aim.</Heading>
      <Input name="low_degrees" aria-label="Sweep from, in degrees" defaultValue={status.angleLow ?? ''} {...angle} />
      to
      <Input name="high_degrees" aria-label="Sweep to, in degrees" defaultValue={status.angleHigh ?? ''} {...angle} />
      <Button type="submit" pending={isWaiting('angles')}>
        Sweep
      </Button>
    </form>
  );
}

function HealthCheck({ call }: Pick<PanelProps, 'call'>): ReactNode {
  const [health, setHealth] = useState<Health | 'waiting'>();
  async function check(): Promise<void> {
    setHealth('waiting');
    setHealth((await call('check_health')) as Health | undefined);
  }
  const findings = typeof health === 'object' ? health.findings : undefined;
  return (
    <div className="flex flex-col gap-2">
      <div className="flex items-center gap-2">
        <Heading title="Health">Asks about its filters, faults and signal.</Heading>
        <Button icon={Stethoscope} pending={health === 'waiting'} onClick={check}>
          Check health
        </Button>
      </div>
      {findings?.length === 0 && <Notice tone="success">Nothing needs attention.</Notice>}
      {findings && <Findings findings={findings} />}
    </div>
  );
}

function Heading({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="mr-4 min-w-0 flex-1">
      <p className="font-medium">{title}</p>
      <p className="mt-0.5 text-muted text-xs">{children}</p>
    </div>
  );
}
