import type { ReactNode } from 'react';
import { api } from '../../hub/api.ts';
import { orToast } from '../../hub/use-action.ts';
import { Card } from '../../ui/card.tsx';
import { Field } from '../../ui/field.tsx';
import { formatDuration } from '../../ui/format.ts';
import { Section } from '../../ui/section.tsx';
import { Select } from '../../ui/select.tsx';
import { useNow } from '../../ui/time-ago.tsx';
import { WaitingList } from '../approvals/waiting-list.tsx';
import { RuleList } from './rule-section.tsx';
import type { Policy } from './use-rules.ts';

const TIME_OUTS = [30, 60, 120, 300, 600, 1800, 3600, 8 * 3600, 24 * 3600];

export function ApprovalsTab({ policy: { rules, approvalSeconds } }: { policy: Policy }): ReactNode {
  const now = useNow();
  const grants = rules.filter((rule) => rule.kind === 'grant' && !(rule.until && Date.parse(rule.until) <= now));
  const options = [...new Set([...TIME_OUTS, approvalSeconds])]
    .sort((one, other) => one - other)
    .map((seconds) => ({ value: String(seconds), label: formatDuration(seconds * 1000) }));
  return (
    <>
      <Section title="Waiting now">
        <WaitingList />
      </Section>
      <Section
        title="Lasting approvals"
        description={
          grants.length > 0
            ? 'These calls run without asking. Revoke one to be asked again.'
            : 'None. When you approve a tool for longer, you can revoke that here.'
        }
      >
        {grants.length > 0 && <RuleList rules={grants} />}
      </Section>
      <Card className="py-3">
        <Field inline label="Time to answer" help="A call that waits longer is denied. Some clients give up sooner.">
          <Select
            value={String(approvalSeconds)}
            options={options}
            onChange={(seconds) => orToast(api.rules.set.mutate({ approvalSeconds: Number(seconds) }))}
            className="w-28"
          />
        </Field>
      </Card>
    </>
  );
}
