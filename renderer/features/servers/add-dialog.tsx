import { type ReactNode, useState } from 'react';
import { api, type Outputs } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { FactList } from '../../ui/fact-list.tsx';
import { Field } from '../../ui/field.tsx';
import { Textarea } from '../../ui/input.tsx';
import { Notice } from '../../ui/notice.tsx';
import { ReviewDialog } from './review-dialog.tsx';

const EXAMPLES = {
  Command: 'npx -y @modelcontextprotocol/server-memory',
  URL: 'https://example.com/mcp',
  JSON: '{ "mcpServers": { … } }',
};

export function AddDialog({ onClose }: { onClose(): void }): ReactNode {
  const [text, setText] = useState('');
  const [pasted, setPasted] = useState<Outputs['servers']['read']>();
  const read = useAction(async () => setPasted(await api.servers.read.query({ text })));
  const isEmpty = !text.trim();

  if (pasted?.servers.length) return <ReviewDialog {...pasted} onBack={() => setPasted(undefined)} onClose={onClose} />;
  return (
    <Dialog
      title="Add a server"
      description="Paste from the server's README. Nothing runs until you have checked it."
      onClose={onClose}
      onSubmit={read.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={isEmpty} pending={read.pending}>
            Continue
          </Button>
        </>
      }
    >
      <Field label="Command line, URL or JSON">
        <Textarea
          mono
          value={text}
          className="min-h-28"
          onChange={({ target }) => setText(target.value)}
          onKeyDown={(event) => {
            if (event.key === 'Enter' && (event.ctrlKey || event.metaKey) && !isEmpty) read.run();
          }}
        />
      </Field>
      <ProblemNotice problem={read.problem} />
      {pasted && !read.problem && <Notice tone="danger">{pasted.problems.join(' ')}</Notice>}
      <div className="text-muted text-xs">
        <FactList
          facts={Object.fromEntries(
            Object.entries(EXAMPLES).map(([label, example]) => [label, <code key={label}>{example}</code>]),
          )}
        />
      </div>
    </Dialog>
  );
}
