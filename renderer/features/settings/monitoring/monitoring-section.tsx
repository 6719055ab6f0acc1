import { TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import type { Export } from '../../../../app/monitoring/monitoring.ts';
import { api } from '../../../hub/api.ts';
import { useHub } from '../../../hub/store.ts';
import { orToast, useAction } from '../../../hub/use-action.ts';
import { Badge } from '../../../ui/badge.tsx';
import { Button } from '../../../ui/button.tsx';
import { Group, Row } from '../rows.tsx';
import { DoctorDialog } from './doctor-dialog.tsx';
import { ErrorReportsDialog, TracesDialog } from './export-dialogs.tsx';
import { HubLogDialog } from './hub-log-dialog.tsx';
import { MetricsDialog } from './metrics-dialog.tsx';
import { PayloadsDialog } from './payloads-dialog.tsx';

const DIALOGS = {
  doctor: DoctorDialog,
  payloads: PayloadsDialog,
  hubLog: HubLogDialog,
  metrics: MetricsDialog,
  traces: TracesDialog,
  errorReports: ErrorReportsDialog,
};

export function MonitoringSection(): ReactNode {
  const { monitoring, servers, url } = useHub((state) => state);
  const [open, setOpen] = useState<keyof typeof DIALOGS>();
  const OpenDialog = open && DIALOGS[open];
  const unlogged = servers.filter(({ logPayloads }) => !logPayloads).map(({ id }) => id);
  const opener = (name: keyof typeof DIALOGS, text: string, subject?: string): ReactNode => (
    <Button aria-label={subject && `${text} ${subject}`} onClick={() => setOpen(name)}>
      {text}
    </Button>
  );
  const exportRow = (what: Export, label: string, help: string): ReactNode => {
    const status = monitoring[what];
    const subject = label.toLowerCase();
    return (
      <Row label={label} help={help} path={status?.url}>
        {status?.problem && (
          <Badge tone="danger" icon={TriangleAlert}>
            Not arriving
          </Badge>
        )}
        {status && <TestButton what={what} subject={subject} />}
        {status && <OffButton what={what} subject={subject} />}
        {opener(what, status ? 'Change' : 'Set up', subject)}
      </Row>
    );
  };

  return (
    <>
      <Group title="Monitoring">
        <Row label="Doctor" help="Checks the whole set-up, and makes a report without secrets.">
          {opener('doctor', 'Check now')}
        </Row>
        <Row label="Hub log" help="Starts, stops, servers’ failures and Patchbay’s own faults.">
          {opener('hubLog', 'Show', 'the hub log')}
        </Row>
        <Row
          label="Payload logging"
          help={`Arguments and results are logged for every server${unlogged.length > 0 ? ` but ${unlogged.join(', ')}` : ''}.`}
        >
          {servers.length > 0 && opener('payloads', 'Choose servers')}
        </Row>
        <Row
          label="Metrics"
          help="For Prometheus, behind a token."
          path={monitoring.metrics ? `${url}/metrics` : undefined}
        >
          {monitoring.metrics && <OffButton what="metrics" subject="metrics" />}
          {opener(
            'metrics',
            monitoring.metrics ? 'New token' : 'Set up',
            monitoring.metrics ? 'for metrics' : 'metrics',
          )}
        </Row>
        {exportRow('traces', 'Traces', 'A span for each call, to OpenTelemetry.')}
        {exportRow('errorReports', 'Error reports', 'Faults and servers’ crashes, to Sentry.')}
      </Group>
      {OpenDialog && <OpenDialog onClose={() => setOpen(undefined)} />}
    </>
  );
}

function TestButton({ what, subject }: { what: Export; subject: string }): ReactNode {
  const { run, pending } = useAction(() =>
    orToast(api.monitoring.test.mutate(what).then(() => toast.success('The collector took the test.'))),
  );
  return (
    <Button variant="ghost" aria-label={`Test ${subject}`} pending={pending} onClick={() => run()}>
      Test
    </Button>
  );
}

function OffButton({ what, subject }: { what: Export | 'metrics'; subject: string }): ReactNode {
  return (
    <Button
      variant="ghost"
      aria-label={`Switch off ${subject}`}
      onClick={() => orToast(api.monitoring.switchOff.mutate(what))}
    >
      Switch off
    </Button>
  );
}
