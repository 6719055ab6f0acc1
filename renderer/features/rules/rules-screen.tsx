import { FlaskConical } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation, useParams } from 'wouter';
import type { Rule } from '../../../app/policy/rules/schema.ts';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { useHub } from '../../hub/store.ts';
import { Button } from '../../ui/button.tsx';
import { Screen } from '../../ui/screen.tsx';
import { Tabs } from '../../ui/tabs.tsx';
import { ApprovalsTab } from './approvals-tab.tsx';
import { ClientsTab } from './clients-tab.tsx';
import type { Kind } from './kinds.ts';
import { PermissionsTab } from './permissions-tab.tsx';
import { RuleSection } from './rule-section.tsx';
import { TryDialog } from './try-dialog.tsx';
import { type Policy, usePolicy } from './use-rules.ts';

const RESULTS: Kind[] = ['mask', 'note'];
const PROTECTION: Kind[] = ['rate', 'cache', 'once', 'cap'];

export function RulesScreen(): ReactNode {
  const { data: policy, problem } = usePolicy();
  const waiting = useHub((state) => state.approvals.length);
  const [isTrying, setTrying] = useState(false);
  const [, navigate] = useLocation();
  const { tab: named } = useParams();

  const count = (kinds: Rule['kind'][]): number | undefined =>
    policy?.rules.filter(({ kind }) => kinds.includes(kind)).length || undefined;
  const tabs = [
    { value: 'permissions', label: 'Permissions', count: count(['permit']) },
    { value: 'approvals', label: 'Approvals', count: waiting || undefined },
    { value: 'results', label: 'Masks and notes', count: count(RESULTS) },
    { value: 'protection', label: 'Protection', count: count(PROTECTION) },
    { value: 'clients', label: 'Clients and roles' },
  ];
  const tab = tabs.find(({ value }) => value === named)?.value ?? 'permissions';
  const actions = (
    <Button icon={FlaskConical} onClick={() => setTrying(true)}>
      Try a call
    </Button>
  );
  return (
    <Screen
      fill
      title="Rules"
      description="Who may call what, and what comes back. A change holds at once."
      actions={actions}
    >
      <Tabs
        label="Rules"
        value={tab}
        tabs={tabs}
        onChange={(next) => navigate(`/rules/${next}`)}
        className="flex-1"
        listClassName="px-5"
      >
        <QueryProblem problem={problem} />
        <div key={tab} className="relative min-h-0 flex-1 overflow-y-auto p-6">
          <div className="mx-auto flex max-w-3xl flex-col gap-7">{policy && <Tab tab={tab} policy={policy} />}</div>
        </div>
      </Tabs>
      {isTrying && <TryDialog onClose={() => setTrying(false)} />}
    </Screen>
  );
}

function Tab({ tab, policy }: { tab: string; policy: Policy }): ReactNode {
  if (tab === 'permissions') return <PermissionsTab policy={policy} />;
  if (tab === 'approvals') return <ApprovalsTab policy={policy} />;
  if (tab === 'clients') return <ClientsTab policy={policy} />;
  return (tab === 'results' ? RESULTS : PROTECTION).map((kind) => (
    <RuleSection key={kind} kind={kind} policy={policy} />
  ));
}
