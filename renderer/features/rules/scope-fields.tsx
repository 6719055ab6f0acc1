import type { ReactNode } from 'react';
import { useState } from 'react';
import type { Outputs } from '../../hub/api.ts';
import { useHub } from '../../hub/store.ts';
import { Field } from '../../ui/field.tsx';
import { formatCount, formatNumber, shorten } from '../../ui/format.ts';
import { Input } from '../../ui/input.tsx';
import { Select } from '../../ui/select.tsx';
import type { Draft, DraftErrors } from './draft.ts';
import { useClientAccess } from './use-rules.ts';

export interface FieldsProps {
  draft: Draft;
  change(part: Partial<Draft>): void;
  errors: DraftErrors;
}

type Coverage = Pick<Outputs['rules']['check'], 'matches' | 'examples'>;

/** Which tools a rule covers, and for whom. */
export function ScopeFields({
  roles,
  coverage,
  ...props
}: FieldsProps & { roles: string[]; coverage?: Coverage }): ReactNode {
  const { draft, change, errors } = props;
  const servers = useHub((state) => state.servers).map(({ id }) => id);
  const options = [...new Set(['', ...servers, 'automation', 'workflow', draft.server])].map((value) => ({
    value,
    label: value || 'Any server',
  }));
  return (
    <>
      <div className="flex flex-col gap-1.5">
        <div className="grid grid-cols-[3fr_2fr] items-start gap-3">
          <Field label="Tools" hint="a name, or a pattern with *" error={errors.tools}>
            <Input
              mono
              placeholder="All tools"
              value={draft.tools}
              onChange={({ target }) => change({ tools: target.value })}
            />
          </Field>
          <Field label="Server">
            <Select value={draft.server} options={options} onChange={(server) => change({ server })} />
          </Field>
        </div>
        {!errors.tools && (
          <p role="status" className="min-h-4 truncate text-muted text-xs">
            {coverage && <Covered {...coverage} />}
          </p>
        )}
      </div>
      <Audience roles={roles} {...props} />
    </>
  );
}

function Covered({ matches, examples }: Coverage): ReactNode {
  if (matches === 0)
    return (
      <span className="text-warning">
        Covers no tool yet. A name starts with its server’s, as in mail_send or mail_*.
      </span>
    );
  return (
    <>
      <b className="font-medium text-ink">Covers {formatCount(matches, 'tool')}:</b> {examples.join(', ')}
      {matches > examples.length && ` and ${formatNumber(matches - examples.length)} more`}
    </>
  );
}

function Audience({ draft: { client, role }, change, errors, roles }: FieldsProps & { roles: string[] }): ReactNode {
  const { data: clients = [] } = useClientAccess();
  const [isTyped, setTyped] = useState(false);
  const names = new Set([...clients.map(({ name }) => name), ...(client && !isTyped ? [client] : [])]);
  const options = [
    { value: 'everyone:', label: 'Everyone' },
    ...roles.map((name) => ({ value: `role:${name}`, label: `Role: ${name}` })),
    ...[...names].map((name) => ({ value: `client:${name}`, label: `Client: ${shorten(name, 60)}` })),
    { value: 'client:', label: 'Another client…' },
  ];
  function choose(value: string): void {
    const name = value.slice(value.indexOf(':') + 1);
    setTyped(value === 'client:');
    change({
      role: value.startsWith('role:') ? name : undefined,
      client: value.startsWith('client:') ? name : undefined,
    });
  }
  const value = isTyped ? 'client:' : client ? `client:${client}` : role ? `role:${role}` : 'everyone:';
  return (
    <div className="flex items-start gap-3 *:flex-1">
      <Field label="For">
        <Select value={value} options={options} onChange={choose} />
      </Field>
      {isTyped && (
        <Field label="Client’s name" hint="as in Activity" error={errors.client}>
          <Input value={client ?? ''} onChange={({ target }) => change({ client: target.value })} />
        </Field>
      )}
    </div>
  );
}
