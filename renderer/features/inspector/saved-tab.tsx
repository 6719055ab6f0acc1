import { Bookmark, FlaskConical, MousePointerClick, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { SavedRequest } from '../../../app/activity/saved-requests.ts';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { api } from '../../hub/api.ts';
import { Button, buttonClass } from '../../ui/button.tsx';
import { ConfirmDialog } from '../../ui/confirm-dialog.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Notice } from '../../ui/notice.tsx';
import { useQueryParams, withQuery } from '../../ui/query-params.ts';
import { Browser, type Item } from './browser.tsx';
import { ExpectationsDialog } from './tests/expectations-dialog.tsx';
import { ToolBench } from './tool-bench.tsx';
import { MissingTool } from './tools-tab.tsx';

export function SavedTab({ saved, tools }: { saved: SavedRequest[]; tools: ToolView[] }): ReactNode {
  const { name } = useQueryParams();
  const request = saved.find((each) => each.name === name);
  if (saved.length === 0) {
    const action = (
      <Link href="/inspector/tools" className={buttonClass({ variant: 'primary' })}>
        Pick a tool
      </Link>
    );
    return (
      <EmptyState icon={Bookmark} title="No saved requests" actions={action}>
        Fill in a tool’s form and press Save, to run it again later.
      </EmptyState>
    );
  }
  const items = saved.toSorted((a, b) => a.name.localeCompare(b.name)).map(toItem);
  return (
    <Browser noun="saved requests" items={items} current={name}>
      {request ? (
        <Saved key={name} request={request} tool={tools.find((tool) => tool.name === request.tool)} />
      ) : (
        <EmptyState icon={MousePointerClick} title="Pick a saved request">
          Run it as it is, or change it first.
        </EmptyState>
      )}
    </Browser>
  );
}

function toItem({ name, tool }: SavedRequest): Item {
  return { id: name, name, detail: tool, href: (filters) => withQuery('/inspector/saved', { ...filters, name }) };
}

function Saved({ request, tool }: { request: SavedRequest; tool: ToolView | undefined }): ReactNode {
  const [deleting, setDeleting] = useState(false);
  const [expecting, setExpecting] = useState(false);
  const { name } = request;
  const remove = (
    <Button size="sm" icon={Trash2} onClick={() => setDeleting(true)}>
      Delete
    </Button>
  );
  return (
    <>
      {tool ? (
        <ToolBench
          tool={tool}
          // A request that is saved anew must not open with the old one's draft.
          id={`saved ${JSON.stringify([name, request.tool, request.arguments])}`}
          given={request.arguments}
          savedAs={name}
          notices={
            <Notice
              tone="accent"
              title={`Saved as “${name}”`}
              action={
                <>
                  <Button size="sm" icon={FlaskConical} onClick={() => setExpecting(true)}>
                    {request.expect ? 'Expectations' : 'Make it a test'}
                  </Button>
                  {remove}
                </>
              }
            />
          }
        />
      ) : (
        <MissingTool name={request.tool} actions={remove} />
      )}
      {expecting && <ExpectationsDialog request={request} onClose={() => setExpecting(false)} />}
      <ConfirmDialog
        danger
        open={deleting}
        title={`Delete “${name}”?`}
        description="The saved request is deleted. The tool and its calls stay."
        confirmLabel="Delete"
        onConfirm={() => api.inspector.forget.mutate({ name })}
        onClose={() => setDeleting(false)}
      />
    </>
  );
}
