import type { ReactNode } from 'react';
import type { Choice, Preview } from '../../../app/catalogue/catalogue.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { CodeBlock } from '../../ui/code-block.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { FactList } from '../../ui/fact-list.tsx';
import { FieldGroup } from '../../ui/field.tsx';
import { exactCommand, summaryOf } from '../servers/describe.ts';
import { RightsWarning } from '../servers/what-runs.tsx';

interface PreviewDialogProps {
  choice: Choice;
  preview: Preview;
  onBack(): void;
  onAdded(): void;
  onClose(): void;
}

export function PreviewDialog({ choice, preview, onBack, onAdded, onClose }: PreviewDialogProps): ReactNode {
  const { id, source, secrets, keepRunning } = preview;
  const add = useAction(() => api.catalogue.add.mutate(choice).then(onAdded));
  return (
    <Dialog
      title="Check the server"
      onClose={onClose}
      onSubmit={add.run}
      footer={
        <>
          <Button onClick={onBack} className="mr-auto">
            Back
          </Button>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" singleClick pending={add.pending}>
            {source.type === 'url' ? 'Add and connect' : 'Add and run'}
          </Button>
        </>
      }
    >
      <Target {...preview} />
      <FactList
        facts={{
          Name: id,
          Secrets: secrets.join(', '),
          Runs: source.type !== 'url' && (keepRunning ? 'All the time' : 'When a client needs it'),
        }}
      />
      <ProblemNotice problem={add.problem} />
    </Dialog>
  );
}

function Target({ source, secrets }: Preview): ReactNode {
  if (source.type === 'bundled') return <p>It comes with Patchbay, so nothing is downloaded.</p>;
  if (source.type === 'command') {
    return (
      <FieldGroup label="Patchbay will run">
        <CodeBlock label="command" code={exactCommand(source, secrets)} className="max-h-none" />
        <RightsWarning subject="It" />
      </FieldGroup>
    );
  }
  const lines = [summaryOf(source), ...Object.entries(source.headers).map((header) => header.join(': '))];
  return (
    <FieldGroup label="Patchbay will connect to">
      <CodeBlock label="address" code={lines.join('\n')} className="max-h-none" />
      <p className="text-muted">Nothing runs on this computer.{secrets.length > 0 && ' Its secrets are sent there.'}</p>
    </FieldGroup>
  );
}
