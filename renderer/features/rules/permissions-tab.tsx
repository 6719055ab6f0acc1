import { ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api } from '../../hub/api.ts';
import { orToast } from '../../hub/use-action.ts';
import { buttonClass } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Segmented } from '../../ui/segmented.tsx';
import { ACTION_CHOICES } from './actions.tsx';
import { RuleSection } from './rule-section.tsx';
import type { Policy } from './use-rules.ts';

const DEFAULTS = {
  allow: 'Calls run at once. A device’s risky tools still ask first.',
  ask: 'Every call waits until you approve it.',
  block: 'Clients see only the tools that a permission lets through.',
};

export function PermissionsTab({ policy }: { policy: Policy }): ReactNode {
  const toTools = (
    <Link href="/tools" className={buttonClass({ variant: 'primary' })}>
      Choose from your tools
    </Link>
  );
  const empty = (
    <EmptyState icon={ShieldCheck} title="No permissions yet" actions={toTools} className="py-6">
      Set a tool to Ask or Block from its row in Tools. To cover a whole server, one client or only some arguments,
      press Add.
    </EmptyState>
  );
  return (
    <>
      <Card className="flex items-center gap-6 py-3">
        <div className="min-w-0 flex-1">
          <h2 className="font-medium">Where no permission applies</h2>
          <p className="text-muted">{DEFAULTS[policy.default]}</p>
        </div>
        <Segmented
          label="Default"
          value={policy.default}
          options={ACTION_CHOICES}
          onChange={(action) => orToast(api.rules.set.mutate({ default: action }))}
        />
      </Card>
      <RuleSection kind="permit" policy={policy} empty={empty} />
    </>
  );
}
