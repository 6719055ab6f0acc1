import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { api } from '../../../hub/api.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { useHub } from '../../../hub/store.ts';
import { useAction } from '../../../hub/use-action.ts';
import { Button } from '../../../ui/button.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { Field, FieldGroup } from '../../../ui/field.tsx';
import { Input } from '../../../ui/input.tsx';

export function TracesDialog({ onClose }: { onClose(): void }): ReactNode {
  const saved = useHub((state) => state.monitoring.traces);
  const [url, setUrl] = useState(saved?.url ?? '');
  const [rows, setRows] = useState((saved?.headers.length ? saved.headers : ['']).map((name) => ({ name, value: '' })));
  const change = (index: number, part: Partial<(typeof rows)[number]>): void =>
    setRows(rows.map((row, at) => (at === index ? { ...row, ...part } : row)));
  const headers = Object.fromEntries(
    rows.filter(({ name, value }) => name || value).map(({ name, value }) => [name, value]),
  );
  return (
    <ExportDialog
      title="Traces"
      description="Each call becomes a span with its tool, client, outcome and time. Arguments and results are never sent."
      isReady={url.trim() !== ''}
      save={() => api.monitoring.sendTraces.mutate({ url, headers })}
      onClose={onClose}
    >
      <Field label="Collector" help="Its address for OTLP over HTTP.">
        <Input mono placeholder="http://localhost:4318" value={url} onChange={({ target }) => setUrl(target.value)} />
      </Field>
      <FieldGroup
        label="Headers"
        hint="optional"
        help={`Their values are kept as secrets.${saved?.headers.length ? ' Enter each again, or clear its name to remove it.' : ''}`}
        actions={
          <Button variant="ghost" size="sm" icon={Plus} onClick={() => setRows([...rows, { name: '', value: '' }])}>
            Add header
          </Button>
        }
      >
        {rows.map(({ name, value }, index) => (
          <div key={index} className="grid grid-cols-2 gap-2">
            <Input
              mono
              aria-label={`Name of header ${index + 1}`}
              placeholder="Authorization"
              value={name}
              onChange={({ target }) => change(index, { name: target.value })}
            />
            <Input
              mono
              type="password"
              aria-label={`Value of header ${index + 1}`}
              placeholder="Value"
              value={value}
              onChange={({ target }) => change(index, { value: target.value })}
            />
          </div>
        ))}
      </FieldGroup>
    </ExportDialog>
  );
}

export function ErrorReportsDialog({ onClose }: { onClose(): void }): ReactNode {
  const [dsn, setDsn] = useState('');
  return (
    <ExportDialog
      title="Error reports"
      description="Patchbay’s own faults and servers’ crashes go to a Sentry project of yours, with secrets masked."
      isReady={dsn.trim() !== ''}
      save={() => api.monitoring.sendErrorReports.mutate({ dsn })}
      onClose={onClose}
    >
      <Field label="DSN" help="From the project’s client keys. Its key is kept as a secret.">
        <Input
          mono
          type="password"
          placeholder="https://KEY@HOST/PROJECT"
          value={dsn}
          onChange={({ target }) => setDsn(target.value)}
        />
      </Field>
    </ExportDialog>
  );
}

interface ExportDialogProps {
  title: string;
  description: string;
  isReady: boolean;
  save(): Promise<void>;
  onClose(): void;
  children: ReactNode;
}

function ExportDialog({ isReady, save, children, ...dialog }: ExportDialogProps): ReactNode {
  const { run, pending, problem } = useAction(() => save().then(dialog.onClose));
  const footer = (
    <>
      <Button onClick={dialog.onClose}>Cancel</Button>
      <Button type="submit" variant="primary" disabled={!isReady} pending={pending}>
        Save
      </Button>
    </>
  );
  return (
    <Dialog {...dialog} onSubmit={run} footer={footer}>
      {children}
      <ProblemNotice problem={problem} />
    </Dialog>
  );
}
