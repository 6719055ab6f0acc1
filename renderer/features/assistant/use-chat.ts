import { useState } from 'react';
import type { Problem } from '../../../app/api/trpc.ts';
import type { ChatEvent } from '../../../app/assistant/assistant.ts';
import type { Conversation, Entry } from '../../../app/assistant/conversation.ts';
import type { Progress } from '../../../app/protocol/definitions.ts';
import { api } from '../../hub/api.ts';
import { useHubEffect } from '../../hub/use-query.ts';

export interface Chat {
  conversation: Conversation;
  isRunning: boolean;
  /** Of the call in flight. */
  progress?: Progress;
}

/** A conversation, kept live. The answer runs in the hub, so it goes on when the page is left or reloaded. */
export function useChat(id: string | undefined): { chat?: Chat; problem?: Problem } {
  const [chat, setChat] = useState<Chat>();
  const problem = useHubEffect(
    async (signal) => {
      if (id === undefined) return;
      for await (const event of await api.assistant.follow.query({ id }, { signal }))
        setChat((before) => after(before, event));
    },
    [id],
  );
  return { chat, problem };
}

function after(chat: Chat | undefined, event: ChatEvent): Chat | undefined {
  if (event.type === 'conversation') return event;
  if (!chat) return chat;
  const withEntry = (at: number, entry: Entry): Chat => ({
    isRunning: true,
    conversation: { ...chat.conversation, entries: chat.conversation.entries.toSpliced(at, 1, entry) },
  });
  switch (event.type) {
    case 'entry':
      return withEntry(event.at, event.entry);
    case 'text': {
      const reply = chat.conversation.entries[event.at];
      if (reply?.type !== 'reply') return chat;
      const parts = reply.parts.map((part, index) =>
        index === event.part && part.type !== 'call' ? { ...part, text: part.text + event.text } : part,
      );
      return withEntry(event.at, { ...reply, parts });
    }
    case 'progress':
      return { ...chat, progress: event.progress };
    case 'idle':
      return { conversation: chat.conversation, isRunning: false };
    default:
      return chat;
  }
}
