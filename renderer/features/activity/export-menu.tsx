import { Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import type { CallFilter } from '../../../app/activity/call-record.ts';
import { api, problemOf } from '../../hub/api.ts';
import { Button } from '../../ui/button.tsx';
import { formatCount } from '../../ui/format.ts';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { saveFile } from '../../ui/save-file.ts';

export function ExportMenu({ filter, count }: { filter: CallFilter; count: number }): ReactNode {
  const [pending, setPending] = useState(false);

  async function save(format: 'jsonl' | 'csv'): Promise<void> {
    setPending(true);
    try {
      const parts: Blob[] = [];
      // A blob lives outside the page's memory, which a whole log would fill.
      for await (const text of await api.calls.export.query({ filter, format })) parts.push(new Blob([text]));
      saveFile(`patchbay-calls-${new Date().toISOString().slice(0, 10)}.${format}`, new Blob(parts));
    } catch (error) {
      const { reason, nextStep } = problemOf(error);
      toast.error('Could not export the calls', { description: `${reason} ${nextStep}` });
    } finally {
      setPending(false);
    }
  }

  const calls = formatCount(count, 'call');
  return (
    <Menu
      trigger={
        <Button icon={Download} pending={pending} disabled={count === 0}>
          Export
        </Button>
      }
    >
      <MenuItem disabled={pending} onSelect={() => save('jsonl')}>
        {calls} as JSON Lines
      </MenuItem>
      <MenuItem disabled={pending} onSelect={() => save('csv')}>
        {calls} as CSV
      </MenuItem>
    </Menu>
  );
}
