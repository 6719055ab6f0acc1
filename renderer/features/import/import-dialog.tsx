import { type ReactNode, useState } from 'react';
import { ChooseStep, type Imported } from './choose-step.tsx';
import { RemoveStep } from './remove-step.tsx';
import { closeImportDialog, useImportDialog } from './store.ts';

export function ImportDialog(): ReactNode {
  return useImportDialog(({ isOpen }) => isOpen) && <Steps />;
}

function Steps(): ReactNode {
  const [imported, setImported] = useState<Imported>();
  if (imported) return <RemoveStep {...imported} onClose={closeImportDialog} />;
  return <ChooseStep onImported={setImported} onClose={closeImportDialog} />;
}
