import { Bell, Braces, FileText, MousePointerClick } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { EmptyState } from '../../ui/empty-state.tsx';
import { useQueryParams, withQuery } from '../../ui/query-params.ts';
import { ServersLink } from '../tools/no-tools.tsx';
import { Browser, type Item } from './browser.tsx';
import type { Offerings } from './offerings.ts';
import { resourcePath } from './paths.ts';
import { ResourceBench, TemplateBench } from './resource-bench.tsx';
import { useSubscriptions } from './subscriptions.ts';

const SUBSCRIBED = <Bell role="img" aria-label="Subscribed" className="size-3.5 text-accent" />;
const TEMPLATE = <Braces role="img" aria-label="Template" className="size-3.5 text-muted" />;

export function ResourcesTab({ resources, templates }: Omit<Offerings, 'prompts'>): ReactNode {
  const { uri, template } = useQueryParams();
  const subscriptions = useSubscriptions();
  const items = useMemo((): Item[] => {
    const listed = new Map(resources.map(({ server, definition: { uri, name } }) => [uri, { server, name }]));
    // A subscription to a resource that no server lists must be found again, to be ended.
    const uris = new Set([...listed.keys(), ...subscriptions.keys()]);
    return [
      ...templates.map(
        ({ server, definition: { name, uriTemplate } }): Item => ({
          id: `template ${uriTemplate}`,
          name,
          server,
          detail: uriTemplate,
          mark: TEMPLATE,
          href: (filters) => withQuery('/inspector/resources', { ...filters, template: uriTemplate }),
        }),
      ),
      ...[...uris].map(
        (each): Item => ({
          id: each,
          name: each.split('/').slice(-2).join('/'),
          ...listed.get(each),
          detail: each,
          mark: subscriptions.has(each) && SUBSCRIBED,
          href: (filters) => resourcePath(each, filters),
        }),
      ),
    ];
  }, [resources, templates, subscriptions]);
  const listedTemplate = templates.find(({ definition }) => definition.uriTemplate === template);

  if (items.length === 0 && !uri) {
    return (
      <EmptyState icon={FileText} title="No resources" actions={<ServersLink />}>
        Resources are files and data that a client can read. Add or switch on a server that offers some.
      </EmptyState>
    );
  }
  return (
    <Browser noun="resources" items={items} current={uri ?? `template ${template}`}>
      {uri ? (
        <ResourceBench key={uri} uri={uri} listed={resources.find(({ definition }) => definition.uri === uri)} />
      ) : template && listedTemplate ? (
        <TemplateBench key={template} template={template} listed={listedTemplate} />
      ) : (
        <EmptyState icon={MousePointerClick} title="Pick a resource">
          Read it, or subscribe to see it change. A template asks for the parts of its address first.
        </EmptyState>
      )}
    </Browser>
  );
}
