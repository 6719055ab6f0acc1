import { type ReactNode, useState } from 'react';
import { api } from '../../../hub/api.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { useHub } from '../../../hub/store.ts';
import { useAction } from '../../../hub/use-action.ts';
import { Button } from '../../../ui/button.tsx';
import { CodeBlock } from '../../../ui/code-block.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { FieldGroup } from '../../../ui/field.tsx';
import { Notice } from '../../../ui/notice.tsx';

export function MetricsDialog({ onClose }: { onClose(): void }): ReactNode {
  const isOn = useHub((state) => state.monitoring.metrics);
  const [created, setCreated] = useState<{ token: string; url: string }>();
  const create = useAction(async () => setCreated(await api.monitoring.createMetricsToken.mutate()));

  if (created) {
    const job = [
      '- job_name: patchbay',
      '  authorization:',
      `    credentials: ${created.token}`,
      '  static_configs:',
      `    - targets: ['${new URL(created.url).host}']`,
    ];
    return (
      <Dialog
        title="Metrics are on"
        size="lg"
        onClose={onClose}
        footer={
          <Button autoFocus variant="primary" onClick={onClose}>
            Done
          </Button>
        }
      >
        <Notice tone="warning">Copy the token now. Patchbay cannot show it again.</Notice>
        <FieldGroup label="Token">
          <CodeBlock label="token" code={created.token} />
        </FieldGroup>
        <FieldGroup label="Prometheus job" help="Add it under scrape_configs in prometheus.yml.">
          <CodeBlock label="job" code={job.join('\n')} />
        </FieldGroup>
      </Dialog>
    );
  }

  return (
    <Dialog
      title="Metrics"
      description={`A token lets Prometheus read counts and times, and nothing else.${isOn ? ' The one in use will stop working.' : ''}`}
      onClose={onClose}
      onSubmit={create.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" pending={create.pending}>
            Create token
          </Button>
        </>
      }
    >
      {create.problem && <ProblemNotice problem={create.problem} />}
    </Dialog>
  );
}
