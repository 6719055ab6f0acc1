import { ArrowLeft, ArrowRight, Cable, Eraser, SearchX } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { Link } from 'wouter';
import { api } from '../../../hub/api.ts';
import { useHubEffect } from '../../../hub/use-query.ts';
import { Badge } from '../../../ui/badge.tsx';
import { Button, buttonClass } from '../../../ui/button.tsx';
import { EmptyState } from '../../../ui/empty-state.tsx';
import { SearchFilter, SelectFilter } from '../../../ui/filters.tsx';
import { formatDuration, formatShortTime, shorten } from '../../../ui/format.ts';
import { LiveTable } from '../../../ui/live-table.tsx';
import { changeQuery, type QueryParams, useQueryParams, withQuery } from '../../../ui/query-params.ts';
import { matcher } from '../../../ui/search.ts';
import type { Tone } from '../../../ui/tone.ts';
import { type Column, RowLink } from '../../../ui/virtual-table.tsx';
import { MessageDetail } from './message-detail.tsx';
import { type Message, withEntries } from './messages.ts';

const KINDS: Record<Message['kind'], { label: string; tone: Tone }> = {
  request: { label: 'Request', tone: 'accent' },
  result: { label: 'Result', tone: 'neutral' },
  error: { label: 'Error', tone: 'danger' },
  notification: { label: 'Notification', tone: 'neutral' },
  unreadable: { label: 'Unreadable', tone: 'warning' },
};
const KIND_CHOICES = Object.entries(KINDS).map(([value, { label }]) => ({ value, label }));

export function ProtocolTab(): ReactNode {
  const [messages, setMessages] = useState<Message[]>();
  useHubEffect(async (signal) => {
    let isFirst = true;
    for await (const entries of await api.inspector.traffic.query({ follow: true }, { signal })) {
      const keepsEarlier = !isFirst;
      setMessages((earlier = []) => withEntries(keepsEarlier ? earlier : [], entries));
      isFirst = false;
    }
  }, []);
  return messages && <Messages messages={messages} onClear={() => setMessages([])} />;
}

function Messages({ messages, onClear }: { messages: Message[]; onClear(): void }): ReactNode {
  const query = useQueryParams();
  const { search, peer, kind } = query;
  const current = Number(query.message);
  const shown = useMemo(() => {
    const matches = matcher(search);
    return messages.filter(
      (each) => (!peer || peerOf(each) === peer) && (!kind || each.kind === kind) && matches(each.method, each.text),
    );
  }, [messages, search, peer, kind]);

  if (messages.length === 0) {
    const action = (
      <Link href="/inspector/tools" className={buttonClass({ variant: 'primary' })}>
        Run a tool
      </Link>
    );
    return (
      <EmptyState icon={Cable} title="Listening for messages" actions={action}>
        Whatever Patchbay exchanges with a server or a client appears here, word for word.
      </EmptyState>
    );
  }
  return (
    <>
      <div className="flex flex-wrap items-center gap-2 border-b px-6 py-3">
        <SearchFilter label="Search messages" />
        <SelectFilter
          name="peer"
          label="Server or client"
          all="All servers and clients"
          choices={[...new Set(messages.map(peerOf))].sort()}
          className="max-w-56"
        />
        <SelectFilter name="kind" label="Kind" all="Any kind" choices={KIND_CHOICES} />
        <Button variant="ghost" icon={Eraser} onClick={onClear} className="ml-auto">
          Clear
        </Button>
      </div>
      <div className="flex min-h-0 flex-1">
        <div className="flex min-w-0 flex-1 flex-col">
          {shown.length > 0 ? (
            <LiveTable
              key={JSON.stringify([search, peer, kind])}
              label="Messages"
              noun="message"
              rows={shown}
              columns={columns(query, current)}
              rowHeight={36}
              keyOf={({ sequence }) => sequence}
              current={current}
            />
          ) : (
            <EmptyState icon={SearchX} title="No message matches">
              Try fewer words or other filters. New matches appear as they pass.
            </EmptyState>
          )}
        </div>
        <MessageDetail messages={messages} sequence={current} onClose={() => changeQuery({ message: undefined })} />
      </div>
    </>
  );
}

function peerOf({ side, peer }: Message): string {
  return `${side === 'server' ? 'Server' : 'Client'} ${peer}`;
}

function columns(query: QueryParams, current: number): Column<Message>[] {
  return [
    {
      header: 'Kind',
      className: 'w-20',
      cell: ({ kind }) => (
        <Badge tone={KINDS[kind].tone} className={kind === 'notification' ? 'bg-transparent font-normal' : undefined}>
          {KINDS[kind].label}
        </Badge>
      ),
    },
    {
      header: 'Message',
      className: 'flex-1 gap-3',
      cell: ({ sequence, method, subject, cut }) => (
        <>
          <RowLink
            href={withQuery('/inspector/protocol', { ...query, message: String(sequence) })}
            current={sequence === current}
            className="font-mono text-xs"
          >
            {method || (cut ? '(long message)' : '(no method)')}
          </RowLink>
          <span className="w-0 flex-1 truncate text-muted text-xs">{subject}</span>
        </>
      ),
    },
    {
      header: 'From or to',
      className: '@max-md:hidden @3xl:w-48 w-36 gap-1.5',
      cell: ({ direction, side, peer }) => (
        <>
          {direction === 'in' ? <ArrowLeft className="size-3.5 text-muted" /> : <ArrowRight className="size-3.5" />}
          <span className="truncate">
            <span className="text-muted">
              {direction === 'in' ? 'from' : 'to'} <span className="@max-3xl:sr-only">{side}</span>
            </span>{' '}
            {shorten(peer, 60)}
          </span>
        </>
      ),
    },
    {
      header: 'Duration',
      className: '@max-2xl:hidden w-16 justify-end whitespace-nowrap text-muted tabular-nums',
      cell: ({ durationMs }) => durationMs !== undefined && formatDuration(durationMs),
    },
    {
      header: 'Time',
      className: '@max-xl:hidden w-22 justify-end whitespace-nowrap text-muted tabular-nums',
      cell: ({ at }) => formatShortTime(at),
    },
  ];
}
