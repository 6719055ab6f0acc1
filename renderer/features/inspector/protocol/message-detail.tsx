import { type ReactNode, useMemo, useState } from 'react';
import { CodeBlock } from '../../../ui/code-block.tsx';
import { DetailPane, Part } from '../../../ui/detail-pane.tsx';
import { FactList } from '../../../ui/fact-list.tsx';
import { formatDuration, formatTime } from '../../../ui/format.ts';
import { parseJson } from '../../../ui/json.ts';
import { JsonView } from '../../../ui/json-view.tsx';
import type { Message } from './messages.ts';

interface MessageDetailProps {
  messages: Message[];
  sequence: number;
  onClose(): void;
}

/** A message, and the request or the answer that goes with it. */
export function MessageDetail({ messages, sequence, onClose }: MessageDetailProps): ReactNode {
  // It stays open when newer messages push it out of the list.
  const [kept, setKept] = useState<Message>();
  const message =
    messages.find((each) => each.sequence === sequence) ?? (kept?.sequence === sequence ? kept : undefined);
  if (message !== kept) setKept(message);
  if (!message) return null;

  const { method, direction, side, peer, at, answers } = message;
  const other = messages.find((each) => each.answers === sequence || each.sequence === answers);
  const durationMs = message.durationMs ?? other?.durationMs;
  return (
    <DetailPane label="Message details" title={method ?? 'Message'} subject={sequence} onClose={onClose}>
      <FactList
        facts={{
          [direction === 'in' ? 'From' : 'To']: `${side} ${peer}`,
          Time: `${formatTime(at)}.${at.slice(-4, -1)}`,
          Duration: durationMs !== undefined && formatDuration(durationMs),
        }}
      />
      <Body title="Message" message={message} />
      {other && <Body title={answers === undefined ? 'Its answer' : 'Its request'} message={other} />}
    </DetailPane>
  );
}

function Body({ title, message: { text, cut, payloadKept, side } }: { title: string; message: Message }): ReactNode {
  const { value } = useMemo(() => parseJson(text), [text]);
  const label = title.toLowerCase();
  return (
    <Part title={title}>
      {!payloadKept && (
        <p className="text-muted text-xs">
          Only its outline is shown, since payload logging is off for {side === 'server' ? 'this' : 'a'} server.
        </p>
      )}
      {cut && <p className="text-muted text-xs">Only the start of a long message is kept.</p>}
      {value === undefined ? <CodeBlock code={text} label={label} /> : <JsonView value={value} label={label} />}
    </Part>
  );
}
