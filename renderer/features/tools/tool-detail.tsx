import { Pencil, ScanSearch } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { Button, buttonClass } from '../../ui/button.tsx';
import { DetailPane, Part } from '../../ui/detail-pane.tsx';
import { FactList } from '../../ui/fact-list.tsx';
import { formatCount, formatTime, shorten } from '../../ui/format.ts';
import { JsonView } from '../../ui/json-view.tsx';
import { LongText } from '../../ui/long-text.tsx';
import { changeQuery, withQuery } from '../../ui/query-params.ts';
import { toolPath } from '../inspector/paths.ts';
import { NotOffered } from './not-offered.tsx';
import { PermissionPart } from './permission.tsx';
import { RISKS, RiskBadge } from './risk.tsx';
import { TuneDialog } from './tune-dialog.tsx';

const MOST_REPAIRS = 50;

export function ToolDetail({ tool }: { tool: ToolView }): ReactNode {
  const { name, server, risk, uses, lastUsedAt, estimatedTokens, repairs, definition, tuning } = tool;
  const [isTuning, setTuning] = useState(false);
  const footer = (
    <>
      <Link href={toolPath(name)} className={buttonClass({ variant: 'primary' })}>
        <ScanSearch />
        Open in inspector
      </Link>
      <Button icon={Pencil} onClick={() => setTuning(true)}>
        Customise
      </Button>
    </>
  );
  return (
    <DetailPane
      label="Tool details"
      title={name}
      subject={name}
      footer={footer}
      onClose={() => changeQuery({ tool: undefined })}
    >
      <NotOffered tool={tool} />
      {definition.description && (
        <p className="wrap-anywhere whitespace-pre-line">
          <LongText text={definition.description} initial={1500} />
        </p>
      )}
      <FactList
        facts={{
          Server: server,
          'Own name': <code className="text-xs">{shorten(definition.name, 200)}</code>,
          Fixed: Object.entries(tuning?.fixed ?? {})
            .map(([key, value]) => `${key} = ${shorten(JSON.stringify(value), 200)}`)
            .join(', '),
          Risk: (
            <>
              <RiskBadge risk={risk} />
              <p className="mt-0.5 text-muted text-xs">{RISKS[risk].meaning}</p>
            </>
          ),
          Uses: lastUsedAt ? (
            <>
              <p>
                {formatCount(uses, 'call')}, last at {formatTime(lastUsedAt)}
              </p>
              <Link
                href={withQuery('/activity', { tool: name })}
                className="rounded-xs text-accent text-xs hover:underline"
              >
                Show its calls
              </Link>
            </>
          ) : (
            'None in the log'
          ),
          Cost: `About ${formatCount(estimatedTokens, 'token')} to describe`,
        }}
      />
      <PermissionPart tool={tool} />
      {isTuning && <TuneDialog tool={tool} onClose={() => setTuning(false)} />}
      {repairs.length > 0 && (
        <Part title="Repairs">
          <p className="text-muted text-xs">Some clients would reject this tool as its server defines it.</p>
          <ul className="wrap-anywhere list-disc pl-4">
            {repairs.slice(0, MOST_REPAIRS).map((repair) => (
              <li key={repair}>{shorten(repair, 500)}</li>
            ))}
            {repairs.length > MOST_REPAIRS && <li>And {repairs.length - MOST_REPAIRS} more.</li>}
          </ul>
        </Part>
      )}
      <Part title="Input schema">
        <JsonView value={definition.inputSchema} label="input schema" />
      </Part>
      {definition.outputSchema && (
        <Part title="Output schema">
          <JsonView value={definition.outputSchema} label="output schema" />
        </Part>
      )}
    </DetailPane>
  );
}
