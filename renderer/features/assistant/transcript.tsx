import { memo, type ReactNode, useEffect, useRef, useState } from 'react';
import type { Entry, Message, Notice as NoticeEntry, Reply } from '../../../app/assistant/conversation.ts';
import type { Progress } from '../../../app/protocol/definitions.ts';
import { nextStepInWindow } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { ContentBlocks } from '../../ui/content/content-blocks.tsx';
import { Markdown } from '../../ui/content/markdown.tsx';
import { CopyButton } from '../../ui/copy-button.tsx';
import { Fold } from '../../ui/fold.tsx';
import { formatCount, formatNumber, shorten } from '../../ui/format.ts';
import { LongText } from '../../ui/long-text.tsx';
import { Notice } from '../../ui/notice.tsx';
import { Pane } from '../../ui/pane.tsx';
import { ScrollBox } from '../../ui/scroll-box.tsx';
import { StatusDot } from '../../ui/status-dot.tsx';
import { CallCard } from './call-card.tsx';
import type { Chat } from './use-chat.ts';

const PAGE = 100;
/** Parsing more at each word would freeze the page. */
const LONGEST_MARKDOWN = 30_000;
const NEAR_END_PX = 40;
/** The model did nothing wrong, and only needs to be told to go on. */
const PAUSES = ['STOPPED', 'STEP_LIMIT', 'REPLY_TOO_LONG'];

export function Transcript({ chat, onRetry }: { chat: Chat | undefined; onRetry(): void }): ReactNode {
  const { entries = [] } = chat?.conversation ?? {};
  const [limit, setLimit] = useState(PAGE);
  const from = Math.max(0, entries.length - limit);
  const box = useRef<HTMLDivElement>(null);
  const follows = useRef(true);
  const lastTop = useRef(0);
  const messages = entries.filter(({ type }) => type === 'message').length;
  const last = entries.at(-1);
  const isWorking = last?.type === 'reply' && last.parts.some((part) => part.type === 'call' && !part.result);

  // It stays at the end as the answer grows, until the reader scrolls up or opens something.
  useEffect(() => {
    const scroller = box.current;
    if (!scroller?.firstElementChild || messages === 0) return;
    follows.current = true;
    const observer = new ResizeObserver(() => follows.current && scroller.scrollTo({ top: scroller.scrollHeight }));
    for (const element of [scroller, scroller.firstElementChild]) observer.observe(element);
    return () => observer.disconnect();
  }, [messages]);

  return (
    <ScrollBox
      ref={box}
      label="Conversation"
      className="relative min-h-0 flex-1"
      onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
        if (scrollHeight - scrollTop - clientHeight < NEAR_END_PX) follows.current = true;
        else if (scrollTop < lastTop.current) follows.current = false;
        lastTop.current = scrollTop;
      }}
      onClickCapture={({ target }) => {
        if (!chat?.isRunning && (target as Element).closest('summary, [aria-expanded]')) follows.current = false;
      }}
    >
      <div role="log" aria-busy={chat?.isRunning} className="mx-auto flex max-w-3xl flex-col gap-3 px-6 py-5">
        {from > 0 && (
          <Button size="sm" className="self-center" onClick={() => setLimit(limit + PAGE)}>
            Show earlier messages
          </Button>
        )}
        {entries.slice(from).map((entry, index) => {
          const at = from + index;
          const isLast = at === entries.length - 1;
          const endsAnswer = isLast ? !chat?.isRunning : entries[at + 1]?.type !== 'reply';
          return (
            <Pane key={at} name="This message" resetKey={entry}>
              {entry.type === 'message' && <MessageView message={entry} />}
              {entry.type === 'reply' && <ReplyView reply={entry} progress={isLast ? chat?.progress : undefined} />}
              {entry.type === 'reply' && endsAnswer && <Footer replies={answerEndingAt(entries, at)} />}
              {entry.type === 'notice' && (
                <NoticeView notice={entry} onRetry={isLast && endsAnswer ? onRetry : undefined} />
              )}
            </Pane>
          );
        })}
        {chat?.isRunning && !isWorking && (
          <StatusDot status="busy" label="The assistant is answering" className="my-1" />
        )}
      </div>
    </ScrollBox>
  );
}

function answerEndingAt(entries: Entry[], at: number): Reply[] {
  const start = entries.findLastIndex(({ type }, index) => index < at && type !== 'reply') + 1;
  return entries.slice(start, at + 1).filter((entry) => entry.type === 'reply');
}

const MessageView = memo(function MessageView({ message: { text, attachments } }: { message: Message }): ReactNode {
  return (
    <div className="flex max-w-[85%] flex-col gap-2 self-end not-first:mt-3 rounded-xl rounded-br-sm bg-accent-soft px-3.5 py-2">
      <h2 className="sr-only">You</h2>
      {attachments.map(({ name, content }, index) => (
        <Fold key={index} label={shorten(name, 60)}>
          <ContentBlocks blocks={content} />
        </Fold>
      ))}
      {text && (
        <p className="wrap-anywhere whitespace-pre-wrap">
          <LongText text={text} initial={4000} />
        </p>
      )}
    </div>
  );
});

const ReplyView = memo(function ReplyView({ reply, progress }: { reply: Reply; progress?: Progress }): ReactNode {
  const inFlight = reply.parts.find((part) => part.type === 'call' && !part.result);
  return reply.parts.map((part, index) => {
    if (part.type === 'call')
      return <CallCard key={index} call={part} isInFlight={part === inFlight} progress={progress} />;
    if (!part.text.trim()) return null;
    if (part.type === 'text' && part.text.length <= LONGEST_MARKDOWN) return <Markdown key={index} text={part.text} />;
    const plain = (
      <p key={index} className="wrap-anywhere whitespace-pre-wrap">
        <LongText text={part.text} />
      </p>
    );
    if (part.type === 'text') return plain;
    return (
      <Fold key={index} label="Reasoning">
        <div className="border-l-2 pl-3 text-muted">{plain}</div>
      </Fold>
    );
  });
});

/** Under an answer: which model gave it, and what it cost. */
function Footer({ replies }: { replies: Reply[] }): ReactNode {
  const last = replies.findLast(({ parts }) => parts.length > 0);
  if (!last) return null;
  const tokens = replies.reduce((sum, { usage }) => sum + (usage ? usage.inputTokens + usage.outputTokens : 0), 0);
  const words = last.parts.flatMap((part) => (part.type === 'text' ? part.text : [])).join('\n\n');
  const facts = [
    last.model,
    tokens > 0 && `${formatNumber(tokens)} tokens`,
    last.leftOut > 0 && `${formatCount(last.leftOut, 'earlier message')} left out to fit the context`,
  ];
  return (
    <div className="-mt-2 flex min-h-7 items-center gap-1 text-muted text-xs">
      <p className="wrap-anywhere min-w-0">{facts.filter(Boolean).join(' · ')}</p>
      {words && <CopyButton text={words} label="Copy the answer" />}
    </div>
  );
}

function NoticeView({ notice, onRetry }: { notice: NoticeEntry; onRetry?(): void }): ReactNode {
  // One that the conversation has gone past needs no attention.
  if (!onRetry) return <p className="wrap-anywhere border-l-2 pl-3 text-muted">{notice.reason}</p>;
  const isPause = PAUSES.includes(notice.code);
  const action = (
    <Button size="sm" onClick={onRetry}>
      {isPause ? 'Continue' : 'Try again'}
    </Button>
  );
  return (
    <Notice tone={isPause ? 'neutral' : 'danger'} title={notice.reason} action={action}>
      {nextStepInWindow(notice)}
    </Notice>
  );
}
