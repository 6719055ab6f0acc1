import { Bookmark } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { type JsonObject, own } from '../../ui/json.ts';
import { BlockedNotice } from '../rules/blocked-notice.tsx';
import { NotOffered } from '../tools/not-offered.tsx';
import { RiskBadge } from '../tools/risk.tsx';
import { RequestForm } from './request-form.tsx';
import { SaveDialog } from './save-dialog.tsx';
import { Workbench } from './workbench.tsx';

interface ToolBenchProps {
  tool: ToolView;
  /** Names the draft, which a replay or a saved request has of its own. */
  id: string;
  given?: JsonObject;
  savedAs?: string;
  doubt?(values: JsonObject): string | undefined;
  notices?: ReactNode;
}

export function ToolBench({ tool, id, given, savedAs, doubt, notices }: ToolBenchProps): ReactNode {
  const { name, server, risk, definition } = tool;
  const [saving, setSaving] = useState<JsonObject>();
  const isTask = own(definition.execution, 'taskSupport') === 'required';
  const badges = (
    <>
      <Badge>{server}</Badge>
      {risk !== 'unknown' && <RiskBadge risk={risk} />}
      {definition.annotations?.idempotentHint && <Badge>Safe to repeat</Badge>}
      {definition.annotations?.openWorldHint && <Badge>Reaches outside</Badge>}
      {isTask && <Badge>Runs as a task</Badge>}
    </>
  );
  return (
    <Workbench
      name={name}
      definition={definition}
      badges={badges}
      notices={
        <>
          <NotOffered tool={tool} />
          {tool.permission.action === 'block' && !tool.offered && (
            <BlockedNotice title="The inspector may not call this tool" by={tool.permission.by} />
          )}
          {notices}
        </>
      }
    >
      <RequestForm
        key={id}
        id={id}
        schema={definition.inputSchema}
        given={given}
        verb="Run"
        request={(values) => ({
          method: 'tools/call',
          params: { name, arguments: values, ...(isTask && { task: {} }) },
        })}
        doubt={doubt}
        actions={(values, usable) => (
          <Button icon={Bookmark} disabled={!usable} onClick={() => setSaving(values)}>
            Save
          </Button>
        )}
      />
      {saving && <SaveDialog tool={name} values={saving} savedAs={savedAs} onClose={() => setSaving(undefined)} />}
    </Workbench>
  );
}
