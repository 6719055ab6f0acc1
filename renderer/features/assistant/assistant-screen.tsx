import { Plug, SquarePen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useParams } from 'wouter';
import { api } from '../../hub/api.ts';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { useHub } from '../../hub/store.ts';
import { useQuery } from '../../hub/use-query.ts';
import { Button, buttonClass } from '../../ui/button.tsx';
import { Screen } from '../../ui/screen.tsx';
import { ChatPane } from './chat-pane.tsx';
import { ConversationList } from './conversation-list.tsx';
import { NoProvider } from './providers/no-provider.tsx';
import { ProvidersDialog } from './providers/providers-dialog.tsx';

export function AssistantScreen(): ReactNode {
  const { id } = useParams();
  const revision = useHub((state) => state.revision);
  const [showsProviders, setShowsProviders] = useState(false);
  const { data: conversations = [] } = useQuery(
    (signal) => api.assistant.list.query(undefined, { signal }),
    [revision],
  );
  const { data, problem } = useQuery(
    (signal) =>
      Promise.all([
        api.providers.list.query(undefined, { signal }),
        api.assistant.defaults.query(undefined, { signal }),
      ]),
    [revision],
  );
  const [providers = [], defaults] = data ?? [];

  const actions = (
    <>
      <Button icon={Plug} onClick={() => setShowsProviders(true)}>
        Providers
      </Button>
      <Link href="/assistant" className={buttonClass()}>
        <SquarePen />
        New conversation
      </Link>
    </>
  );
  return (
    <Screen fill title="Assistant" actions={providers.length > 0 && actions}>
      <QueryProblem problem={problem} />
      <div className="flex min-h-0 flex-1">
        {conversations.length > 0 && <ConversationList conversations={conversations} current={id} />}
        {defaults &&
          (providers.length > 0 || id ? (
            <ChatPane
              key={id}
              id={id}
              providers={providers}
              defaults={defaults}
              onProviders={() => setShowsProviders(true)}
            />
          ) : (
            <NoProvider />
          ))}
      </div>
      {showsProviders && <ProvidersDialog providers={providers} onClose={() => setShowsProviders(false)} />}
    </Screen>
  );
}
