import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { RuleView } from '../../../app/api/routers/access.ts';
import { Button } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { formatCount } from '../../ui/format.ts';
import { Section } from '../../ui/section.tsx';
import { ShowMore } from '../../ui/show-more.tsx';
import { type Draft, draftOf, newDraft } from './draft.ts';
import { KINDS, type Kind } from './kinds.ts';
import { RuleDialog } from './rule-dialog.tsx';
import { RuleRow } from './rule-row.tsx';
import type { Policy } from './use-rules.ts';

const PAGE = 100;

/** The rules of one kind. With none, it is a heading and a button. */
export function RuleSection({ kind, policy, empty }: { kind: Kind; policy: Policy; empty?: ReactNode }): ReactNode {
  const [draft, setDraft] = useState<Draft>();
  const { title, noun, purpose } = KINDS[kind];
  const rules = policy.rules.filter((rule) => rule.kind === kind);
  const add = (
    <Button icon={Plus} aria-label={`Add a ${noun}`} onClick={() => setDraft(newDraft(kind))}>
      Add
    </Button>
  );
  return (
    <Section title={title} description={purpose} actions={add}>
      {rules.length > 0 ? <RuleList rules={rules} onEdit={setDraft} /> : empty}
      {draft && <RuleDialog initial={draft} roles={policy.roles} onClose={() => setDraft(undefined)} />}
    </Section>
  );
}

export function RuleList({ rules, onEdit }: { rules: RuleView[]; onEdit?(draft: Draft): void }): ReactNode {
  const [limit, setLimit] = useState(PAGE);
  // The hub moves an edited rule to the end, where the eye would lose it.
  const keyOf = ({ client, role, server, tools, id }: RuleView): string =>
    [client ? 2 : role ? 1 : 0, client ?? role, server, tools, id].join(' ');
  const shown = rules.toSorted((one, other) => keyOf(one).localeCompare(keyOf(other))).slice(0, limit);
  return (
    <Card className="p-0">
      <ul className="divide-y">
        {shown.map((rule) => (
          <RuleRow key={rule.id} rule={rule} onEdit={() => rule.kind !== 'grant' && onEdit?.(draftOf(rule))} />
        ))}
      </ul>
      {rules.length > limit && (
        <p className="border-t px-4 py-2.5">
          <ShowMore remaining={formatCount(rules.length - limit, 'rule')} onClick={() => setLimit(limit + PAGE)} />
        </p>
      )}
    </Card>
  );
}
