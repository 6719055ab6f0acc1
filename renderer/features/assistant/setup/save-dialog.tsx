import { type ReactNode, useState } from 'react';
import type { Setup, SetupChange } from '../../../../app/assistant/setup.ts';
import { api } from '../../../hub/api.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { useAction } from '../../../hub/use-action.ts';
import { Button } from '../../../ui/button.tsx';
import { Checkbox } from '../../../ui/checkbox.tsx';
import { Dialog } from '../../../ui/dialog.tsx';

export interface SetupDialogProps {
  setup: Setup;
  isDefault: boolean;
  onChange(change: SetupChange): Promise<unknown>;
  onClose(): void;
}

interface SaveDialogProps extends SetupDialogProps {
  title: string;
  /** Undefined while a field is wrong. */
  change: SetupChange | undefined;
  children: ReactNode;
}

/** Around fields that change a conversation's setup, or the one that new conversations start from. */
export function SaveDialog({ title, isDefault, change, onChange, onClose, children }: SaveDialogProps): ReactNode {
  const [isAlsoDefault, setAlsoDefault] = useState(false);
  const save = useAction(async () => {
    if (!change) return;
    await onChange(change);
    if (isAlsoDefault) await api.assistant.setDefaults.mutate(change);
    onClose();
  });
  const footer = (
    <>
      {!isDefault && (
        <Checkbox checked={isAlsoDefault} onChange={setAlsoDefault} className="mr-auto self-center">
          Also for new conversations
        </Checkbox>
      )}
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" variant="primary" pending={save.pending} disabled={!change}>
        Save
      </Button>
    </>
  );
  const description = isDefault ? 'For new conversations.' : 'For this conversation, from its next step on.';
  return (
    <Dialog title={title} description={description} footer={footer} onSubmit={save.run} onClose={onClose}>
      {children}
      <ProblemNotice problem={save.problem} />
    </Dialog>
  );
}
