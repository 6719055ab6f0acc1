import { type ReactNode, useState } from 'react';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { CodeBlock } from '../../ui/code-block.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field, FieldGroup } from '../../ui/field.tsx';
import { Input } from '../../ui/input.tsx';
import { Notice } from '../../ui/notice.tsx';
import { Select } from '../../ui/select.tsx';

const DAY_SECONDS = 24 * 3600;
const LIFETIMES = [
  { value: 'never', label: 'When I revoke it' },
  { value: '1', label: 'After a day' },
  { value: '30', label: 'After 30 days' },
  { value: '90', label: 'After 90 days' },
  { value: '365', label: 'After a year' },
];

export function TokenDialog({ url, onClose }: { url: string; onClose(): void }): ReactNode {
  const [client, setClient] = useState('');
  const [days, setDays] = useState('never');
  const [rate, setRate] = useState('');
  const [token, setToken] = useState<string>();
  const rateError = /^(?:[1-9]\d{0,8})?$/.test(rate.trim()) ? undefined : 'Give a whole number above 0.';

  const create = useAction(async () => {
    if (rateError) return;
    const expiresInSeconds = Number(days) * DAY_SECONDS || undefined;
    const created = await api.tokens.create.mutate({
      client,
      expiresInSeconds,
      callsPerMinute: Number(rate) || undefined,
    });
    setToken(created.token);
  });

  if (token) {
    return (
      <Dialog
        title={`Token for ${client.trim()}`}
        onClose={onClose}
        footer={
          <Button autoFocus variant="primary" onClick={onClose}>
            Done
          </Button>
        }
      >
        <Notice tone="warning">Copy it now. Patchbay cannot show it again.</Notice>
        <FieldGroup label="Token" help='Send it in the header "Authorization: Bearer …".'>
          <CodeBlock label="token" code={token} />
        </FieldGroup>
        <FieldGroup label="URL" help="For a client that speaks MCP.">
          <CodeBlock label="URL" code={url} />
        </FieldGroup>
        <FieldGroup
          label="REST"
          help="POST a tool’s arguments to /tools/NAME. The OpenAPI document is at /openapi.json."
        >
          <CodeBlock label="REST address" code={new URL('/tools', url).href} />
        </FieldGroup>
      </Dialog>
    );
  }

  return (
    <Dialog
      title="New token"
      description="Whoever holds it can call every tool that is switched on."
      onClose={onClose}
      onSubmit={create.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={!client.trim()} pending={create.pending}>
            Create token
          </Button>
        </>
      }
    >
      <Field label="Name" help="Its calls appear in the log under this name.">
        <Input placeholder="n8n" maxLength={100} value={client} onChange={({ target }) => setClient(target.value)} />
      </Field>
      <div className="grid grid-cols-2 items-start gap-3">
        <Field label="Stops working">
          <Select value={days} onChange={setDays} options={LIFETIMES} />
        </Field>
        <Field label="Calls a minute" hint="optional" error={rateError}>
          <Input inputMode="numeric" placeholder="600" value={rate} onChange={({ target }) => setRate(target.value)} />
        </Field>
      </div>
      <ProblemNotice problem={create.problem} />
    </Dialog>
  );
}
