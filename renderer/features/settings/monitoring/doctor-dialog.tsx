import { CircleAlert, CircleCheck, Download, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Finding } from '../../../../app/doctor/finding.ts';
import { api } from '../../../hub/api.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { useQuery } from '../../../hub/use-query.ts';
import { Button } from '../../../ui/button.tsx';
import { cn } from '../../../ui/cn.ts';
import { Dialog } from '../../../ui/dialog.tsx';
import { formatCount } from '../../../ui/format.ts';
import { saveFile } from '../../../ui/save-file.ts';
import { ScrollBox } from '../../../ui/scroll-box.tsx';
import { TONE_TEXT } from '../../../ui/tone.ts';

/** The worst first. */
const STATUSES = {
  failure: { icon: CircleAlert, label: 'Failure', tone: 'danger' },
  warning: { icon: TriangleAlert, label: 'Warning', tone: 'warning' },
  ok: { icon: CircleCheck, label: 'Fine', tone: 'success' },
} as const;

export function DoctorDialog({ onClose }: { onClose(): void }): ReactNode {
  const [round, setRound] = useState(0);
  const { data, problem } = useQuery(
    async (signal) => ({ ...(await api.monitoring.doctor.mutate({}, { signal })), round }),
    [round],
  );
  const isChecking = data?.round !== round && !problem;
  const having = (status: string): Finding[] => data?.findings.filter((each) => each.status === status) ?? [];
  const summary = `${formatCount(having('failure').length, 'failure')} and ${formatCount(having('warning').length, 'warning')}.`;
  return (
    <Dialog
      title="Doctor"
      description={isChecking ? 'Checking, and trying each server…' : data && summary}
      size="lg"
      onClose={onClose}
      footer={
        <>
          <Button icon={Download} disabled={!data} onClick={() => data && saveFile('patchbay-doctor.txt', data.report)}>
            Save report
          </Button>
          <Button pending={isChecking} onClick={() => setRound(round + 1)}>
            Check again
          </Button>
          <Button autoFocus variant="primary" onClick={onClose}>
            Done
          </Button>
        </>
      }
    >
      <ProblemNotice problem={problem} />
      {data && (
        <div className="flex max-h-[calc(100vh-16rem)] flex-col rounded-lg border">
          <ScrollBox label="Findings">
            <ul className="divide-y px-3">
              {Object.keys(STATUSES)
                .flatMap(having)
                .map((finding) => (
                  <FindingRow key={finding.subject + finding.detail} {...finding} />
                ))}
            </ul>
          </ScrollBox>
        </div>
      )}
    </Dialog>
  );
}

function FindingRow({ subject, status, detail, nextStep }: Finding): ReactNode {
  const { icon: Icon, label, tone } = STATUSES[status];
  return (
    <li className="wrap-anywhere flex gap-2.5 py-2">
      <Icon role="img" aria-label={label} className={cn('mt-0.5', TONE_TEXT[tone])} />
      <span className="w-36 shrink-0 font-medium">{subject}</span>
      <div className="min-w-0 flex-1">
        <p className={cn(!nextStep && 'text-muted')}>{detail}</p>
        {nextStep && <p className="text-muted">{nextStep}</p>}
      </div>
    </li>
  );
}
