import { MessagesSquare } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import type { Entry } from '../../../app/assistant/conversation.ts';
import type { ProviderView } from '../../../app/assistant/providers/providers.ts';
import type { Setup, SetupChange } from '../../../app/assistant/setup.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { useHub } from '../../hub/store.ts';
import { orToast, useAction } from '../../hub/use-action.ts';
import { useQuery } from '../../hub/use-query.ts';
import { EmptyState } from '../../ui/empty-state.tsx';
import { formatCompact, formatNumber } from '../../ui/format.ts';
import { liftToasts } from '../../ui/lift-toasts.ts';
import { Composer } from './composer.tsx';
import { SetupControls } from './setup/setup-controls.tsx';
import { changeDraft, type Draft, NO_DRAFT } from './store.ts';
import { Transcript } from './transcript.tsx';
import { useChat } from './use-chat.ts';

const underToasts = liftToasts('--composer-height');

interface ChatPaneProps {
  /** Absent until the first message is sent. */
  id: string | undefined;
  providers: ProviderView[];
  defaults: Setup;
  onProviders(): void;
}

export function ChatPane({ id, providers, defaults, onProviders }: ChatPaneProps): ReactNode {
  const [, navigate] = useLocation();
  const { chat, problem } = useChat(id);
  const inventoryRevision = useHub((state) => state.inventoryRevision);
  const { data: offerings } = useQuery(
    (signal) => api.assistant.offerings.query(undefined, { signal }),
    [inventoryRevision],
  );
  const setup = chat?.conversation.setup ?? defaults;
  const provider = providers.find(({ name }) => name === setup.provider);
  const draftKey = id ?? 'new';

  const send = useAction(async (draft: Draft) => {
    const sent = await api.assistant.send.mutate({ id, ...draft });
    if (draft !== NO_DRAFT) changeDraft(draftKey, NO_DRAFT);
    if (!id) navigate(`/assistant/${sent.id}`);
  });
  const change = (changed: SetupChange): Promise<unknown> =>
    id ? api.assistant.update.mutate({ id, setup: changed }) : api.assistant.setDefaults.mutate(changed);

  if (problem && !chat)
    return (
      <div className="min-w-0 flex-1">
        <QueryProblem problem={problem} />
      </div>
    );
  return (
    <div className="flex min-w-0 flex-1 flex-col">
      {id ? (
        <Transcript chat={chat} onRetry={() => send.run(NO_DRAFT)} />
      ) : (
        <EmptyState icon={MessagesSquare} title="What would you like done?" className="min-h-0 py-4">
          The assistant can use your servers and devices. Its calls follow your rules, and show in Activity.
        </EmptyState>
      )}
      <div ref={underToasts} className="mx-auto flex w-full max-w-3xl shrink-0 flex-col gap-2 px-5 pb-3">
        <ProblemNotice problem={send.problem} />
        <Composer
          draftKey={draftKey}
          offerings={offerings}
          canSend={provider !== undefined && (!id || chat !== undefined)}
          isSending={send.pending}
          onSend={send.run}
          onStop={id && chat?.isRunning ? () => orToast(api.assistant.stop.mutate({ id })) : undefined}
        >
          <SetupControls
            setup={setup}
            isDefault={!id}
            providers={providers}
            servers={offerings?.servers ?? []}
            onChange={change}
            onProviders={onProviders}
          />
        </Composer>
        <div className="flex items-start gap-4 px-1 text-muted text-xs">
          <p className="wrap-anywhere min-w-0 flex-1">{provider?.disclosure ?? 'Choose a model to go on.'}</p>
          <TokenUse entries={chat?.conversation.entries ?? []} />
        </div>
      </div>
    </div>
  );
}

function TokenUse({ entries }: { entries: Entry[] }): ReactNode {
  const used = entries.flatMap((entry) => (entry.type === 'reply' && entry.usage) || []);
  if (used.length === 0) return null;
  const input = used.reduce((sum, { inputTokens }) => sum + inputTokens, 0);
  const output = used.reduce((sum, { outputTokens }) => sum + outputTokens, 0);
  return (
    <p
      title={`${formatNumber(input)} tokens in and ${formatNumber(output)} out, as the providers counted them`}
      className="shrink-0 tabular-nums"
    >
      {formatCompact(input)} tokens in, {formatCompact(output)} out
    </p>
  );
}
