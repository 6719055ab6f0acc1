import { ArrowLeft, CheckCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { ChangeView, DiffPart } from '../../../app/api/views/change-view.ts';
import { api } from '../../hub/api.ts';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { useHub } from '../../hub/store.ts';
import { orToast } from '../../hub/use-action.ts';
import { useQuery } from '../../hub/use-query.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button, buttonClass } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { cn } from '../../ui/cn.ts';
import { EmptyState } from '../../ui/empty-state.tsx';
import { formatCount } from '../../ui/format.ts';
import { LongText } from '../../ui/long-text.tsx';
import { Screen } from '../../ui/screen.tsx';
import { Section } from '../../ui/section.tsx';
import { useArmed } from '../../ui/use-armed.ts';

const FIELD_NAMES: Record<string, string> = {
  title: 'Title',
  description: 'Description',
  annotations: 'Annotations',
  inputSchema: 'Input schema',
  outputSchema: 'Output schema',
};

export function ReviewScreen(): ReactNode {
  const revision = useHub((state) => state.inventoryRevision);
  const { data: changes, problem } = useQuery((signal) => api.tools.changes.query(undefined, { signal }), [revision]);
  // A server may change a tool again, or a card move up, just as the button is pressed.
  const isArmed = useArmed(changes?.map(({ tool, fingerprint }) => tool + fingerprint).join() ?? '');
  const back = (
    <Link href="/tools" className={buttonClass()}>
      <ArrowLeft />
      All tools
    </Link>
  );
  const accept = (accepted: ChangeView[]) => (): Promise<void> =>
    orToast(api.tools.accept.mutate(accepted.map(({ tool, fingerprint }) => ({ tool, fingerprint }))));

  return (
    <Screen
      title="Review tools"
      description="A model follows what a tool says, so read a change before you accept it."
      actions={back}
    >
      <QueryProblem problem={problem} />
      {changes?.length === 0 && (
        <EmptyState icon={CheckCheck} title="Nothing to review">
          When a server adds a tool or changes what one says, it appears here.
        </EmptyState>
      )}
      <div className="mx-auto flex max-w-3xl flex-col gap-7">
        {[...Map.groupBy(changes ?? [], ({ server }) => server)].map(([server, own]) => (
          <Section
            key={server}
            title={server}
            description={`${formatCount(own.length, 'tool')} to review. To refuse a change, leave it here.`}
            actions={
              own.length > 1 && (
                <Button singleClick disabled={!isArmed} aria-label={`Accept all of ${server}`} onClick={accept(own)}>
                  Accept all
                </Button>
              )
            }
          >
            {own.map((change) => (
              <Change key={change.tool} change={change} disabled={!isArmed} onAccept={accept([change])} />
            ))}
          </Section>
        ))}
      </div>
    </Screen>
  );
}

export function ReviewBadge({ kind }: { kind: ChangeView['kind'] }): ReactNode {
  return kind === 'new' ? <Badge tone="accent">New</Badge> : <Badge tone="warning">Changed</Badge>;
}

function Change({
  change,
  disabled,
  onAccept,
}: {
  change: ChangeView;
  disabled: boolean;
  onAccept(): void;
}): ReactNode {
  const { tool, kind, withheld, fields } = change;
  const meanwhile = withheld
    ? 'Withheld from clients until you accept it.'
    : kind === 'new'
      ? 'Clients are offered it already.'
      : 'Clients see the earlier text until you accept this.';
  return (
    <Card role="group" aria-label={tool} className="flex flex-col gap-3">
      <div className="flex items-center gap-4">
        <div className="min-w-0 flex-1">
          <h3 className="flex items-center gap-2">
            <code className="truncate font-semibold text-xs">{tool}</code>
            <ReviewBadge kind={kind} />
          </h3>
          <p className="text-muted text-xs/5">{meanwhile}</p>
        </div>
        <Button singleClick variant="primary" size="sm" disabled={disabled} onClick={onAccept}>
          Accept
        </Button>
      </div>
      {fields.map(({ name, parts }) => (
        <div key={name} className="flex flex-col gap-1">
          <h4 className="font-medium text-muted text-xs">{FIELD_NAMES[name] ?? name}</h4>
          <p
            className={cn(
              'wrap-anywhere whitespace-pre-wrap rounded-lg border bg-sunken px-3 py-2',
              name !== 'title' && name !== 'description' && 'font-mono text-xs/5',
            )}
          >
            {parts.map((part, index) => (
              // All of a new tool is added, and marking all of it would only make it hard to read.
              <Words key={index} text={part.text} change={kind === 'new' ? 'same' : part.change} />
            ))}
          </p>
        </div>
      ))}
    </Card>
  );
}

function Words({ text, change }: DiffPart): ReactNode {
  const words = <LongText text={text} />;
  if (change === 'same') return words;
  return change === 'added' ? (
    <ins className="rounded-xs bg-success-soft text-success underline decoration-success/40 underline-offset-3">
      {words}
    </ins>
  ) : (
    <del className="mr-0.5 rounded-xs bg-danger-soft text-danger">{words}</del>
  );
}
