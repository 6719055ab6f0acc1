import type { ReactNode } from 'react';
import type { CheckReport, Finding } from '../../../../app/check/check-definitions.ts';
import { Badge } from '../../../ui/badge.tsx';
import { Card } from '../../../ui/card.tsx';
import { Fold } from '../../../ui/fold.tsx';
import { formatCount, formatNumber, shorten } from '../../../ui/format.ts';
import { Notice } from '../../../ui/notice.tsx';

const MOST_ROWS = 50;

const LEVELS = {
  rejected: { label: 'Rejected', tone: 'danger' },
  cut: { label: 'Cut', tone: 'warning' },
  missing: { label: 'Missing', tone: 'accent' },
  note: { label: 'Note', tone: 'neutral' },
} as const;

export function Report({ report }: { report: CheckReport }): ReactNode {
  const { passed, findings, notes, tools, estimatedTokens } = report;
  const cards = (some: Finding[]): ReactNode =>
    some.map((finding) => <FindingCard key={`${finding.rule} ${finding.clients[0]?.id}`} finding={finding} />);
  const title = !passed
    ? 'Some clients would reject tools of this server'
    : findings.length > 0
      ? 'No client would reject a tool'
      : 'No faults';
  return (
    <>
      <Notice tone={!passed ? 'danger' : findings.length > 0 ? 'warning' : 'success'} title={title}>
        {formatCount(tools.length, 'tool')}, about {formatCount(estimatedTokens, 'token')} in each request to a model.
      </Notice>
      {cards(findings)}
      {notes.length > 0 && <Fold label={formatCount(notes.length, 'note')}>{cards(notes)}</Fold>}
      {tools.length > 0 && (
        <Fold label="Tokens of each tool">
          <Rows rows={tools.map((tool) => [tool.name, formatNumber(tool.estimatedTokens)])} />
        </Fold>
      )}
    </>
  );
}

function FindingCard({ finding: { level, clients, problem, fix, places } }: { finding: Finding }): ReactNode {
  const { label, tone } = LEVELS[level];
  return (
    <Card className="flex flex-col gap-2">
      <div className="flex flex-wrap items-center gap-2">
        <Badge tone={tone}>{label}</Badge>
        <span className="text-muted text-xs">{clients.map(({ name }) => name).join(', ')}</span>
      </div>
      <div>
        <h3 className="font-medium">{problem}</h3>
        <p className="text-muted">{fix}</p>
      </div>
      <Rows rows={places.map(({ tool, detail = '' }) => [tool ?? 'The server', detail])} />
    </Card>
  );
}

function Rows({ rows }: { rows: [name: string, detail: string][] }): ReactNode {
  const shown = new Map(rows.slice(0, MOST_ROWS).map((row) => [row.join(), row]));
  return (
    <ul className="flex flex-col gap-0.5 font-mono text-xs/5">
      {[...shown].map(([key, [name, detail]]) => (
        <li key={key} className="wrap-anywhere">
          {shorten(name, 200)} <span className="ml-1 text-muted">{shorten(detail, 400)}</span>
        </li>
      ))}
      {rows.length > MOST_ROWS && (
        <li className="font-sans text-muted">And {formatNumber(rows.length - MOST_ROWS)} more.</li>
      )}
    </ul>
  );
}
