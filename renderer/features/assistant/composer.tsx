import { ArrowUp, FileText, MessageSquareText, Paperclip, Square, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import type { Offerings } from '../../../app/assistant/toolbox.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { AttachDialog } from './attach-dialog.tsx';
import { changeDraft, type Draft, NO_DRAFT, useDrafts } from './store.ts';

interface ComposerProps {
  draftKey: string;
  offerings: Offerings | undefined;
  canSend: boolean;
  isSending: boolean;
  onSend(draft: Draft): void;
  /** Given while the assistant answers. */
  onStop?(): void;
  /** The controls beside the buttons. */
  children: ReactNode;
}

export function Composer({
  draftKey,
  offerings,
  canSend,
  isSending,
  onSend,
  onStop,
  children,
}: ComposerProps): ReactNode {
  const draft = useDrafts((drafts) => drafts[draftKey] ?? NO_DRAFT);
  const { text, attachments } = draft;
  const [isAttaching, setAttaching] = useState(false);
  const box = useRef<HTMLTextAreaElement>(null);
  const isReady = canSend && !onStop && (text.trim() !== '' || attachments.length > 0);

  useEffect(() => box.current?.focus(), []);

  function send(): void {
    if (isReady) onSend(draft);
    box.current?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') onStop?.();
    // Enter also ends a word in an input method.
    if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
    event.preventDefault();
    send();
  }

  return (
    <div className="rounded-xl border border-line-strong bg-surface shadow-card outline-accent -outline-offset-1 has-[textarea:focus-visible]:outline-2">
      {attachments.length > 0 && (
        <ul aria-label="Attachments" className="flex flex-wrap gap-1.5 px-3 pt-3">
          {attachments.map((attachment, index) => {
            const [Icon, name] =
              'prompt' in attachment ? [MessageSquareText, attachment.prompt] : [FileText, attachment.resource];
            return (
              <li key={index} className="flex min-w-0 max-w-72 items-center gap-1.5 rounded-md bg-hover pl-2 text-xs">
                <Icon className="size-3.5 text-muted" />
                <span className="truncate">{name}</span>
                <IconButton
                  icon={X}
                  size="sm"
                  label={`Remove ${name}`}
                  onClick={() => changeDraft(draftKey, { attachments: attachments.toSpliced(index, 1) })}
                />
              </li>
            );
          })}
        </ul>
      )}
      <textarea
        ref={box}
        aria-label="Message"
        placeholder="Ask, or say what to do"
        value={text}
        readOnly={isSending}
        onChange={(event) => changeDraft(draftKey, { text: event.target.value })}
        onKeyDown={onKeyDown}
        className="field-sizing-content block max-h-[30vh] min-h-11 w-full resize-none px-3.5 pt-3 pb-1 outline-none"
      />
      <div className="flex items-center gap-0.5 p-1.5">
        <IconButton icon={Paperclip} size="sm" label="Attach a prompt or resource" onClick={() => setAttaching(true)} />
        {children}
        {onStop ? (
          <Button
            singleClick
            size="sm"
            icon={Square}
            className="ml-auto [&>svg]:size-3 [&>svg]:fill-current"
            onClick={onStop}
          >
            Stop
          </Button>
        ) : (
          <IconButton
            singleClick
            size="sm"
            variant="primary"
            icon={ArrowUp}
            label="Send"
            className="ml-auto"
            pending={isSending}
            disabled={!isReady}
            onClick={send}
          />
        )}
      </div>
      {isAttaching && offerings && (
        <AttachDialog
          offerings={offerings}
          onAttach={(attachment) => changeDraft(draftKey, { attachments: [...attachments, attachment] })}
          onClose={() => setAttaching(false)}
        />
      )}
    </div>
  );
}
