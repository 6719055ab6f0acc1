import { ArrowLeft, Download, FileChartLine, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useLocation } from 'wouter';
import type { Report } from '../../../app/activity/reports.ts';
import { api } from '../../hub/api.ts';
import { changedCalls } from '../../hub/changed-calls.ts';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { useHubEffect, useQuery } from '../../hub/use-query.ts';
import { Button, buttonClass } from '../../ui/button.tsx';
import { ConfirmDialog } from '../../ui/confirm-dialog.tsx';
import { REPORTS_PATH, reportPath } from '../../ui/content/report-path.ts';
import { EmptyState } from '../../ui/empty-state.tsx';
import { formatTime } from '../../ui/format.ts';
import { useQueryParams } from '../../ui/query-params.ts';
import { saveFile } from '../../ui/save-file.ts';
import { Screen } from '../../ui/screen.tsx';
import { ViewSwitch } from './view-switch.tsx';

const REST_MS = 1000;

export function ReportsView(): ReactNode {
  const { name } = useQueryParams();
  return name ? <OneReport key={name} name={name} /> : <ReportList />;
}

function ReportList(): ReactNode {
  const [reports, setReports] = useState<Report[]>();
  const problem = useHubEffect(async (signal) => {
    // Any call may have written one.
    const changes = changedCalls(signal, REST_MS);
    do setReports(await api.reports.list.query(undefined, { signal }));
    while (!(await changes.next()).done);
  }, []);
  return (
    <Screen
      fill
      title="Activity"
      description="Pages with charts that tools have written."
      actions={<ViewSwitch view="reports" />}
    >
      <QueryProblem problem={problem} />
      {reports?.length === 0 && (
        <EmptyState icon={FileChartLine} title="No reports yet">
          Some tools of bundled servers write a report beside their answer. It appears here.
        </EmptyState>
      )}
      {reports && reports.length > 0 && (
        <ul aria-label="Reports" className="min-h-0 flex-1 overflow-y-auto">
          {reports.map(({ name, title, server, writtenAt }) => (
            <li key={name} className="border-line/60 border-b">
              <Link
                href={reportPath(name)}
                className="flex items-center gap-3 px-6 py-2.5 -outline-offset-2 hover:bg-hover"
              >
                <FileChartLine className="shrink-0 text-muted" />
                <span className="min-w-0 flex-1 truncate font-medium">{title}</span>
                <span className="text-muted">{server}</span>
                <span className="min-w-20 text-right text-muted tabular-nums">{formatTime(writtenAt)}</span>
              </Link>
            </li>
          ))}
        </ul>
      )}
    </Screen>
  );
}

function OneReport({ name }: { name: string }): ReactNode {
  const { data: report, problem } = useQuery((signal) => api.reports.get.query({ name }, { signal }), [name]);
  const [isDeleting, setDeleting] = useState(false);
  const [, navigate] = useLocation();
  const actions = (
    <>
      <Link href={REPORTS_PATH} className={buttonClass({ variant: 'ghost' })}>
        <ArrowLeft />
        All reports
      </Link>
      {report && (
        <>
          <Button icon={Download} onClick={() => saveFile(`${name}.html`, report.html)}>
            Save as a file
          </Button>
          <Button icon={Trash2} onClick={() => setDeleting(true)}>
            Delete
          </Button>
        </>
      )}
    </>
  );
  return (
    <Screen
      fill
      title="Report"
      description={report && `By ${report.server}, ${formatTime(report.writtenAt)}`}
      actions={actions}
    >
      <QueryProblem problem={problem} />
      {/* An empty sandbox gives the page an origin of its own, and lets it run no script, submit no form and open nothing. */}
      {report && <iframe sandbox="" title={report.title} srcDoc={report.html} className="min-h-0 w-full flex-1" />}
      {isDeleting && (
        <ConfirmDialog
          title="Delete this report?"
          description="Calling its tool again writes a new one, from the data as it is then."
          danger
          confirmLabel="Delete"
          onClose={() => setDeleting(false)}
          onConfirm={async () => {
            await api.reports.delete.mutate({ name });
            navigate(REPORTS_PATH);
          }}
        />
      )}
    </Screen>
  );
}
