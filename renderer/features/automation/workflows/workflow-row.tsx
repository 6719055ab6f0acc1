import { CalendarClock, Copy, FileDown, Hand, Pencil, Trash2, Workflow } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useLocation } from 'wouter';
import type { WorkflowView } from '../../../../app/automation/workflows/views.ts';
import { api } from '../../../hub/api.ts';
import { orToast } from '../../../hub/use-action.ts';
import { Badge } from '../../../ui/badge.tsx';
import { buttonClass } from '../../../ui/button.tsx';
import { ConfirmDialog } from '../../../ui/confirm-dialog.tsx';
import { IconTile } from '../../../ui/icon-tile.tsx';
import { Menu, MenuItem } from '../../../ui/menu.tsx';
import { withQuery } from '../../../ui/query-params.ts';
import { saveFile } from '../../../ui/save-file.ts';
import { EDIT_ROUTE, NEW_PATH, pathOf, RUN_ROUTE } from './paths.ts';

export function WorkflowRow({ view, onSchedule }: { view: WorkflowView; onSchedule(): void }): ReactNode {
  const { name, tool, definition, asks, problem } = view;
  const [, navigate] = useLocation();
  const [isRemoving, setRemoving] = useState(false);
  const outline = definition.steps.map(
    (step, index) => (index === 0 ? '' : step.alongside ? ' + ' : ' → ') + step.tool,
  );
  const download = async (): Promise<void> => saveFile(`${name}.yaml`, await api.workflows.file.query({ name }));
  return (
    <li aria-label={`Workflow ${name}`} className="flex items-start gap-3 p-4">
      <IconTile icon={Workflow} tone={problem ? 'warning' : 'accent'} />
      <div className="wrap-anywhere flex min-w-0 flex-1 flex-col gap-0.5">
        <div className="flex flex-wrap items-center gap-x-2">
          <h3 className="font-medium">{name}</h3>
          {asks.length > 0 && (
            <Badge tone="warning" icon={Hand}>
              Needs approval
            </Badge>
          )}
        </div>
        <p className="line-clamp-2 font-mono text-xs/5">{outline.join('')}</p>
        {definition.description && <p className="line-clamp-2 text-muted text-xs/5">{definition.description}</p>}
        {problem && <p className="text-warning text-xs/5">{problem}</p>}
      </div>
      <div className="flex h-9 shrink-0 items-center gap-1">
        <Link href={pathOf(RUN_ROUTE, name)} className={buttonClass({ size: 'sm' })}>
          Run…
        </Link>
        <Menu label={`More for workflow ${name}`}>
          <MenuItem icon={Pencil} onSelect={() => navigate(pathOf(EDIT_ROUTE, name))}>
            Edit
          </MenuItem>
          <MenuItem icon={CalendarClock} onSelect={onSchedule}>
            Schedule
          </MenuItem>
          <MenuItem icon={Copy} onSelect={() => navigate(withQuery(NEW_PATH, { copy: name }))}>
            Duplicate
          </MenuItem>
          <MenuItem icon={FileDown} onSelect={() => orToast(download())}>
            Save as a file
          </MenuItem>
          <MenuItem danger icon={Trash2} onSelect={() => setRemoving(true)}>
            Delete
          </MenuItem>
        </Menu>
      </div>
      <ConfirmDialog
        danger
        open={isRemoving}
        title={`Delete ${name}?`}
        description={`Clients lose the tool ${tool}, and a run that is under way ends. Its calls stay in Activity.`}
        confirmLabel="Delete"
        onConfirm={() => api.workflows.remove.mutate({ name })}
        onClose={() => setRemoving(false)}
      />
    </li>
  );
}
