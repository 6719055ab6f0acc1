import { Pencil, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import type { RuleView } from '../../../app/api/routers/access.ts';
import { api } from '../../hub/api.ts';
import { orToast } from '../../hub/use-action.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { cn } from '../../ui/cn.ts';
import { formatBytes, formatCount, formatDuration, formatTime, shorten } from '../../ui/format.ts';
import { ActionBadge } from './actions.tsx';
import { FINDERS } from './kinds.ts';

export function RuleRow({ rule, onEdit }: { rule: RuleView; onEdit?(): void }): ReactNode {
  const { summary, matches, client, role } = rule;
  const effect = effectOf(rule);
  return (
    <li className="flex items-center gap-3 py-2.5 pr-3 pl-4">
      {rule.kind === 'permit' && (
        <span className="w-16 shrink-0">
          <ActionBadge action={rule.action} />
        </span>
      )}
      <div className="wrap-anywhere min-w-0 flex-1">
        <p className="line-clamp-3">{effect ?? <Target rule={rule} />}</p>
        <p className="text-muted text-xs/5">
          {effect && (
            <>
              <Target rule={rule} />
              {' · '}
            </>
          )}
          For {client ? shorten(client, 100) : role ? `the role ${role}` : 'everyone'}
        </p>
      </div>
      {rule.kind === 'grant' ? (
        <Button
          singleClick
          size="sm"
          aria-label={`Revoke: ${summary}`}
          onClick={() => orToast(api.rules.remove.mutate({ id: rule.id }))}
        >
          Revoke
        </Button>
      ) : (
        <>
          <span className={cn('shrink-0 tabular-nums', matches > 0 ? 'text-muted' : 'text-warning')}>
            {matches > 0 ? formatCount(matches, 'tool') : 'Covers no tool'}
          </span>
          <span className="flex">
            <IconButton icon={Pencil} size="sm" label="Edit" aria-label={`Edit: ${summary}`} onClick={onEdit} />
            <IconButton
              singleClick
              icon={Trash2}
              size="sm"
              label="Remove"
              aria-label={`Remove: ${summary}`}
              onClick={() => orToast(remove(rule))}
            />
          </span>
        </>
      )}
    </li>
  );
}

async function remove({ summary, matches: _matches, ...rule }: RuleView): Promise<void> {
  await api.rules.remove.mutate({ id: rule.id });
  toast.success('Removed the rule', {
    description: summary,
    action: { label: 'Undo', onClick: () => orToast(api.rules.save.mutate(rule)) },
  });
}

function Target({ rule }: { rule: RuleView }): ReactNode {
  const { tools, server } = rule;
  return (
    <>
      {tools === '*' ? 'All tools' : <code className="text-xs">{tools}</code>}
      {server && rule.kind !== 'grant' && ` of ${server}`}
      {rule.kind === 'permit' && rule.when && (
        <>
          <span className="text-muted"> when </span>
          <code className="text-xs">{rule.when}</code>
        </>
      )}
    </>
  );
}

function effectOf(rule: RuleView): string | undefined {
  const time = 'seconds' in rule ? formatDuration(rule.seconds * 1000) : '';
  switch (rule.kind) {
    case 'permit':
      return undefined;
    case 'grant':
      return rule.until ? `Approved until ${formatTime(rule.until)}` : 'Always approved';
    case 'note':
      return `“${rule.text}”`;
    case 'mask': {
      const hidden = [...rule.patterns.map((pattern) => FINDERS[pattern]?.toLowerCase() ?? pattern), ...rule.fields];
      return `${rule.partly ? 'Partly hide' : 'Remove'} ${hidden.join(', ')}`;
    }
    case 'rate':
      return `At most ${formatCount(rule.calls, 'call')} in ${time}`;
    case 'cache':
      return `Keep results for ${time}`;
    case 'once':
      return `Refuse a repeat within ${time}`;
    case 'cap':
      return `Cut results at ${formatBytes(rule.bytes)}`;
  }
}
