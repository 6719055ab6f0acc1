import { Plus, Trash2, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { READ_ONLY_ROLE } from '../../../app/policy/rules/schema.ts';
import { api } from '../../hub/api.ts';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { orToast } from '../../hub/use-action.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { ConfirmDialog } from '../../ui/confirm-dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { formatCount } from '../../ui/format.ts';
import { withQuery } from '../../ui/query-params.ts';
import { Section } from '../../ui/section.tsx';
import { Select } from '../../ui/select.tsx';
import { Switch } from '../../ui/switch.tsx';
import { Revealed } from '../approvals/revealed.tsx';
import { NameDialog } from './name-dialog.tsx';
import { type ClientAccess, type Policy, useClientAccess } from './use-rules.ts';

const READ_ONLY: typeof READ_ONLY_ROLE = 'read-only';

export function ClientsTab({ policy }: { policy: Policy }): ReactNode {
  const { data: clients, problem } = useClientAccess();
  if (!clients) return <QueryProblem problem={problem} />;
  return (
    <>
      <Clients clients={clients} roles={policy.roles} />
      <Roles clients={clients} policy={policy} />
    </>
  );
}

function Clients({ clients, roles }: { clients: ClientAccess[]; roles: string[] }): ReactNode {
  const [newRole, setNewRole] = useState<string>();
  const options = roles.map((role) => ({ value: role, label: role }));
  const add = (
    <Button icon={Plus} aria-label="Add a client" onClick={() => setNewRole(READ_ONLY)}>
      Add
    </Button>
  );
  const description =
    clients.length > 0
      ? 'In search mode a client gets three tools that find and call the rest, which saves tokens.'
      : 'A client appears here once it connects. Add one to give it a role before then.';
  return (
    <Section title="Clients" description={description} actions={add}>
      {clients.length > 0 && (
        <Card className="p-0">
          <ul className="divide-y">
            {clients.map((client) => (
              <ClientRow key={client.name} client={client} options={[{ value: '', label: 'No role' }, ...options]} />
            ))}
          </ul>
        </Card>
      )}
      {newRole && (
        <NameDialog
          title="Add a client"
          description="Use the name that it connects under, such as cursor or the name of its token."
          onAdd={(name) => api.rules.setClient.mutate({ name, role: newRole })}
          onClose={() => setNewRole(undefined)}
        >
          <Field label="Role">
            <Select value={newRole} options={options} onChange={setNewRole} />
          </Field>
        </NameDialog>
      )}
    </Section>
  );
}

function ClientRow({
  client,
  options,
}: {
  client: ClientAccess;
  options: { value: string; label: string }[];
}): ReactNode {
  const { name, role, searchMode, tools, warning } = client;
  const set = (change: { role?: string | null; searchMode?: boolean }): Promise<void> =>
    orToast(api.rules.setClient.mutate({ name, ...change }));
  return (
    <li className="px-4 py-2.5">
      <div className="flex items-center gap-5">
        <div className="min-w-0 flex-1">
          <p className="truncate font-medium">
            <Revealed text={name} />
          </p>
          <Link
            href={withQuery('/tools', { client: name })}
            className="rounded-xs text-muted text-xs/5 hover:underline"
          >
            Sees {formatCount(tools, 'tool')}
          </Link>
        </div>
        <span className="flex shrink-0 items-center gap-2 text-muted">
          Search mode
          <Switch
            aria-label={`Search mode for ${name}`}
            checked={searchMode}
            onChange={(next) => set({ searchMode: next })}
          />
        </span>
        <Select
          aria-label={`Role of ${name}`}
          value={role ?? ''}
          options={options}
          onChange={(next) => set({ role: next || null })}
          className="w-36 shrink-0"
        />
      </div>
      {warning && (
        <p className="mt-1 flex gap-1.5 text-warning text-xs/5">
          <TriangleAlert className="mt-0.75 size-3.5" />
          {warning}
        </p>
      )}
    </li>
  );
}

function Roles({ clients, policy }: { clients: ClientAccess[]; policy: Policy }): ReactNode {
  const [isAdding, setAdding] = useState(false);
  const [removed, setRemoved] = useState<string>();
  const rulesOf = (name: string): string =>
    formatCount(policy.rules.filter(({ role }) => role === name).length, 'rule');
  const add = (
    <Button icon={Plus} aria-label="Add a role" onClick={() => setAdding(true)}>
      Add
    </Button>
  );
  return (
    <Section title="Roles" description="A rule for a role holds for every client that has it." actions={add}>
      <Card className="p-0">
        <ul className="divide-y">
          {policy.roles.map((name) => (
            <li key={name} className="flex min-h-12 items-center gap-3 py-2.5 pr-3 pl-4">
              <div className="wrap-anywhere min-w-0 flex-1">
                <p className="font-medium">{name}</p>
                {name === READ_ONLY && (
                  <p className="text-muted text-xs/5">Blocks every tool that its server does not mark read-only.</p>
                )}
              </div>
              <span className="shrink-0 text-muted tabular-nums">
                {formatCount(clients.filter(({ role }) => role === name).length, 'client')}, {rulesOf(name)}
              </span>
              <span className="w-7">
                {name !== READ_ONLY && (
                  <IconButton icon={Trash2} size="sm" label={`Remove ${name}`} onClick={() => setRemoved(name)} />
                )}
              </span>
            </li>
          ))}
        </ul>
      </Card>
      {isAdding && (
        <NameDialog
          title="Add a role"
          description="Then give it to clients, and choose it under For in a rule."
          onAdd={(name) => api.rules.addRole.mutate({ name })}
          onClose={() => setAdding(false)}
        />
      )}
      {removed && (
        <ConfirmDialog
          danger
          title={`Remove the role ${removed}?`}
          description={`This also removes its ${rulesOf(removed)}.`}
          confirmLabel="Remove"
          onConfirm={() => api.rules.removeRole.mutate({ name: removed })}
          onClose={() => setRemoved(undefined)}
        />
      )}
    </Section>
  );
}
