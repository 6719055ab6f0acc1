import { MousePointerClick, SearchX } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { useRoute } from 'wouter';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { EmptyState } from '../../ui/empty-state.tsx';
import { shorten } from '../../ui/format.ts';
import { useQueryParams } from '../../ui/query-params.ts';
import { StatusDot } from '../../ui/status-dot.tsx';
import { NoTools } from '../tools/no-tools.tsx';
import { Browser, type Item } from './browser.tsx';
import { toolPath } from './paths.ts';
import { Replay } from './replay.tsx';
import { useRuns } from './requests.ts';
import { ToolBench } from './tool-bench.tsx';

export function ToolsTab({ tools }: { tools: ToolView[] }): ReactNode {
  const [, params] = useRoute('/inspector/tools/*');
  const { call = '' } = useQueryParams();
  const name = params?.['*'] || undefined;
  const tool = tools.find((each) => each.name === name);
  const items = useMemo(() => tools.map(toItem), [tools]);
  const isBare = tools.every(({ isOwn }) => isOwn);
  return (
    <Browser noun="tools" items={items} current={name}>
      {!name && isBare && <NoTools />}
      {!name && !isBare && (
        <EmptyState icon={MousePointerClick} title="Pick a tool to try it">
          Fill in its form and run it, just as a client would. The call appears in Activity.
        </EmptyState>
      )}
      {name && !tool && <MissingTool name={name} />}
      {tool &&
        (/^\d{1,15}$/.test(call) ? (
          <Replay key={call} tool={tool} callId={Number(call)} />
        ) : (
          <ToolBench key={name} tool={tool} id={`tool ${name}`} />
        ))}
    </Browser>
  );
}

export function MissingTool({ name, actions }: { name: string; actions?: ReactNode }): ReactNode {
  return (
    <EmptyState icon={SearchX} title={`There is no tool “${shorten(name, 60)}”`} actions={actions}>
      Its server was removed, or no longer has it. Pick another from the list.
    </EmptyState>
  );
}

function toItem({ name, server, offered, permission, definition }: ToolView): Item {
  return {
    id: name,
    name,
    server,
    detail: definition.description ?? definition.title ?? server,
    mark: <Mark name={name} absence={offered ? undefined : permission.action === 'block' ? 'blocked' : 'off'} />,
    href: (filters) => toolPath(name, filters),
  };
}

function Mark({ name, absence }: { name: string; absence?: string }): ReactNode {
  const run = useRuns((runs) => runs.get(`tool ${name}`));
  if (run && !run.ending) return <StatusDot status="busy" label="Running" />;
  return absence && <span className="text-muted text-xs">{absence}</span>;
}
