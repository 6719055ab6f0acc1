import type { ReactNode } from 'react';
import { useLocation, useRoute } from 'wouter';
import { api } from '../../hub/api.ts';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { useHub } from '../../hub/store.ts';
import { useQuery } from '../../hub/use-query.ts';
import { Pane } from '../../ui/pane.tsx';
import { Screen } from '../../ui/screen.tsx';
import { Tabs } from '../../ui/tabs.tsx';
import { useTools } from '../tools/use-tools.ts';
import { CheckTab } from './check/check-tab.tsx';
import type { Offerings } from './offerings.ts';
import { PromptsTab } from './prompts-tab.tsx';
import { ProtocolTab } from './protocol/protocol-tab.tsx';
import { ResourcesTab } from './resources-tab.tsx';
import { SavedTab } from './saved-tab.tsx';
import { TestsTab } from './tests/tests-tab.tsx';
import { ToolsTab } from './tools-tab.tsx';

/** Where each tab was left. */
const lastPaths = new Map<string, string>();

export function InspectorScreen(): ReactNode {
  const [path, navigate] = useLocation();
  const [, params] = useRoute('/inspector/:tab/*?');
  const { tools, problem: toolsProblem } = useTools('inspector');
  const { data: offerings, problem: offeringsProblem } = useQuery(
    (signal) => api.inspector.offerings.query(undefined, { signal }) as Promise<Offerings>,
    [useHub((state) => state.inventoryRevision)],
  );
  const { data: saved, problem: savedProblem } = useQuery(
    (signal) => api.inspector.saved.query(undefined, { signal }),
    [useHub((state) => state.revision)],
  );

  const tabs = [
    {
      value: 'tools',
      label: 'Tools',
      count: tools?.length || undefined,
      problem: toolsProblem,
      panel: tools && <ToolsTab tools={tools} />,
    },
    {
      value: 'resources',
      label: 'Resources',
      count: (offerings && offerings.resources.length + offerings.templates.length) || undefined,
      problem: offeringsProblem,
      panel: offerings && <ResourcesTab resources={offerings.resources} templates={offerings.templates} />,
    },
    {
      value: 'prompts',
      label: 'Prompts',
      count: offerings?.prompts.length || undefined,
      problem: offeringsProblem,
      panel: offerings && <PromptsTab prompts={offerings.prompts} />,
    },
    {
      value: 'saved',
      label: 'Saved',
      count: saved?.length || undefined,
      problem: savedProblem ?? toolsProblem,
      panel: saved && tools && <SavedTab saved={saved} tools={tools} />,
    },
    { value: 'tests', label: 'Tests', problem: savedProblem, panel: saved && <TestsTab saved={saved} /> },
    { value: 'check', label: 'Check', problem: undefined, panel: <CheckTab /> },
    { value: 'protocol', label: 'Protocol', problem: undefined, panel: <ProtocolTab /> },
  ] as const;
  const { value, label, problem, panel } = tabs.find((tab) => tab.value === params?.tab) ?? tabs[0];

  function open(next: string): void {
    lastPaths.set(value, path + location.search);
    navigate(lastPaths.get(next) ?? `/inspector/${next}`);
  }

  return (
    <Screen fill title="Inspector" description="Try what your servers offer, and see what they really say.">
      <Tabs label="Inspect" value={value} onChange={open} tabs={tabs} className="flex-1" listClassName="px-5">
        <QueryProblem problem={problem} />
        <Pane name={label} resetKey={value}>
          {panel}
        </Pane>
      </Tabs>
    </Screen>
  );
}
