import { ChevronDown, Undo2 } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { toast } from 'sonner';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import type { Action } from '../../../app/policy/rules/schema.ts';
import { api } from '../../hub/api.ts';
import { orToast } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { cn } from '../../ui/cn.ts';
import { Part } from '../../ui/detail-pane.tsx';
import { formatCount, shorten } from '../../ui/format.ts';
import { Menu, MenuCaption, MenuItem, MenuSeparator } from '../../ui/menu.tsx';
import { useQueryParams } from '../../ui/query-params.ts';
import { Segmented } from '../../ui/segmented.tsx';
import { TONE_BACKGROUND, TONE_TEXT } from '../../ui/tone.ts';
import { ACTION_CHOICES, ACTIONS } from '../rules/actions.tsx';

/** Sets permissions for the client that the URL names, or for everyone. */
function usePermit(): { whom: string; permit(tools: ToolView[], action: Action | null): Promise<void> } {
  const client = useQueryParams().client || undefined;
  const whom = client ? shorten(client, 60) : 'everyone';
  async function permit(tools: ToolView[], action: Action | null): Promise<void> {
    await api.rules.permit.mutate({ names: tools.map(({ name }) => name), action, client });
    const count = formatCount(tools.length, 'tool');
    if (tools.length > 1)
      toast.success(
        action ? `Set ${count} to ${ACTIONS[action].label} for ${whom}` : `Cleared the permissions of ${count}`,
      );
  }
  return { whom, permit: (tools, action) => orToast(permit(tools, action)) };
}

export function PermissionMenu({
  tools,
  trigger,
  caption,
}: {
  tools: ToolView[];
  trigger: ReactElement;
  caption?: string;
}): ReactNode {
  const { whom, permit } = usePermit();
  return (
    <Menu trigger={trigger}>
      <MenuCaption>{caption ?? `For ${whom}`}</MenuCaption>
      {ACTION_CHOICES.map(({ value, label, icon }) => (
        <MenuItem key={value} icon={icon} onSelect={() => permit(tools, value)}>
          {label}
        </MenuItem>
      ))}
      {tools.some(({ hasOwnRule }) => hasOwnRule) && (
        <>
          <MenuSeparator />
          <MenuItem icon={Undo2} onSelect={() => permit(tools, null)}>
            Leave it to wider rules
          </MenuItem>
        </>
      )}
    </Menu>
  );
}

/** Allow is the usual case, so only the others have a colour. */
export function PermissionCell({ tool }: { tool: ToolView }): ReactNode {
  const { name, permission, conditions } = tool;
  const { label, tone } = ACTIONS[permission.action];
  if (tool.isStop) return <span className="font-medium text-muted text-xs">Always</span>;
  const depends = conditions.length > 0;
  const trigger = (
    <button
      type="button"
      aria-label={`Permission of ${name}: ${label}`}
      className={cn(
        'relative z-1 -ml-2 flex h-6 items-center gap-1 whitespace-nowrap rounded-md pr-1 pl-2 font-medium text-xs',
        permission.action === 'allow'
          ? 'text-muted hover:bg-hover hover:text-ink'
          : [TONE_BACKGROUND[tone], TONE_TEXT[tone]].join(' '),
      )}
    >
      {label}
      <ChevronDown className="size-3" />
    </button>
  );
  const caption = `Decided by ${permission.by}.${depends ? ` For some arguments: ${conditions.join('; ')}.` : ''}`;
  return (
    <div className="flex flex-col items-start">
      <PermissionMenu tools={[tool]} trigger={trigger} caption={shorten(caption, 400)} />
      {depends && (
        <span className="whitespace-nowrap text-[0.6875rem]/3.5 text-muted">
          {formatCount(conditions.length, 'condition')}
        </span>
      )}
    </div>
  );
}

export function PermissionPart({ tool }: { tool: ToolView }): ReactNode {
  const { whom, permit } = usePermit();
  const { permission, conditions, hasOwnRule } = tool;
  if (tool.isStop)
    return (
      <Part title="Permission">
        <p className="text-muted text-xs/5">This is a stop. No rule, limit or pause holds it up.</p>
      </Part>
    );
  return (
    <Part title={`Permission for ${whom}`}>
      <div className="flex items-center gap-1">
        <Segmented
          label="Permission"
          size="sm"
          value={permission.action}
          options={ACTION_CHOICES}
          onChange={(action) => permit([tool], action)}
        />
        {hasOwnRule && (
          <Button variant="ghost" size="sm" onClick={() => permit([tool], null)}>
            Clear
          </Button>
        )}
      </div>
      <div className="wrap-anywhere text-muted text-xs/5">
        <p>Decided by {permission.by}.</p>
        {conditions.map((condition) => (
          <p key={condition}>For some arguments: {condition}.</p>
        ))}
      </div>
    </Part>
  );
}
