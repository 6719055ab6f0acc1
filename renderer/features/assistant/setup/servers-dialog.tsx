import { type ReactNode, useState } from 'react';
import type { Offerings } from '../../../../app/assistant/toolbox.ts';
import { Checkbox } from '../../../ui/checkbox.tsx';
import { formatCompact, formatCount } from '../../../ui/format.ts';
import { SaveDialog, type SetupDialogProps } from './save-dialog.tsx';

export function ServersDialog({ servers, ...dialog }: SetupDialogProps & Pick<Offerings, 'servers'>): ReactNode {
  const [chosen, setChosen] = useState(dialog.setup.servers);
  const ids = chosen ?? servers.map(({ id }) => id);
  return (
    <SaveDialog {...dialog} title="Servers that the assistant sees" change={{ servers: chosen }}>
      <Checkbox checked={chosen === null} onChange={(isAll) => setChosen(isAll ? null : [])}>
        All servers, also those added later
      </Checkbox>
      <ul className="divide-y rounded-lg border empty:hidden">
        {servers.map(({ id, tools, estimatedTokens }) => (
          <li key={id} className="flex items-center justify-between gap-4 px-3 py-2">
            <Checkbox
              checked={ids.includes(id)}
              onChange={(isSeen) => setChosen(isSeen ? [...ids, id] : ids.filter((other) => other !== id))}
            >
              {id}
            </Checkbox>
            <span className="shrink-0 text-muted text-xs tabular-nums">
              {formatCount(tools, 'tool')}, about {formatCompact(estimatedTokens)} tokens
            </span>
          </li>
        ))}
      </ul>
      <p className="text-muted text-xs">
        {servers.length > 0
          ? 'Their tools go with every request. Fewer cost less, and a small model chooses better among them.'
          : 'No server is switched on yet.'}
      </p>
    </SaveDialog>
  );
}
