import { Import } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../../ui/button.tsx';
import { openImportDialog } from './store.ts';

export function ImportButton({ label = 'Import servers' }: { label?: string }): ReactNode {
  return (
    <Button icon={Import} onClick={openImportDialog}>
      {label}
    </Button>
  );
}
