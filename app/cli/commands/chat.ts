import { buffer } from 'node:stream/consumers';
import { type Command, Option } from 'commander';
import { decodeText } from '../../../servers/kit/files/decode-text.ts';
import { usageOf } from '../../assistant/conversation.ts';
import { UserError } from '../../errors.ts';
import { announceRemote, currentSetup } from '../chat/announce.ts';
import { converse } from '../chat/converse.ts';
import type { Opening } from '../chat/session.ts';
import { describeSetup, type SetupFlags, setupChangeOf, withSetupFlags } from '../chat/setup-flags.ts';
import { describeEntry, describeUsage } from '../chat/transcript.ts';
import { assignment, collect } from '../flags.ts';
import { api } from '../hub-api.ts';
import { isJson, localTime, note, print, table } from '../output.ts';
import { addProviderCommands } from './providers.ts';

interface ChatFlags extends SetupFlags {
  continue?: boolean;
  conversation?: string;
  prompt?: string;
  arg?: Record<string, string>;
  resource?: string[];
}

export function addChatCommands(program: Command): void {
  withSetupFlags(
    program
      .command('chat [message...]')
      .description('chat with the assistant, or have it answer one message ("-" reads it from stdin)')
      .option('-c, --continue', 'in the latest conversation')
      .addOption(new Option('--conversation <id>', 'in this conversation').conflicts('continue'))
      .option('--prompt <name>', "attach a server's prompt")
      .option('--arg <name=value>', 'an argument of that prompt', assignment)
      .option('--resource <uri>', "attach a server's resource", collect),
  ).action(chat);

  program
    .command('chats [id]')
    .description('list the conversations, or show one')
    .action((id: string | undefined) => (id === undefined ? listChats() : showChat(id)));

  withSetupFlags(program.command('edit-chat <id>').description("change a conversation's title or settings"))
    .option('--title <text>', 'its title')
    .action(async (id: string, flags: SetupFlags & { title?: string }) =>
      print(
        await api.assistant.update.mutate({ id, title: flags.title, setup: await setupChangeOf(flags) }),
        ({ title, setup }) => `${title}\n${describeSetup(setup)}`,
      ),
    );

  program
    .command('stop-chat <id>')
    .description('stop an answer, and the call that it has in flight')
    .action(async (id: string) => {
      await api.assistant.get.query({ id });
      const wasRunning = await api.assistant.stop.mutate({ id });
      print({ id, wasRunning }, () => (wasRunning ? 'Stopped.' : 'The assistant was not answering there.'));
    });

  program
    .command('remove-chat <id>')
    .description('delete a conversation')
    .action(async (id: string) => {
      await api.assistant.remove.mutate({ id });
      print({ id }, () => `Deleted conversation ${id}.`);
    });

  withSetupFlags(
    program.command('chat-defaults').description('show or change what a new conversation starts with'),
  ).action(async (flags: SetupFlags) => {
    const change = await setupChangeOf(flags);
    const isChange = Object.values(change).some((value) => value !== undefined);
    print(await (isChange ? api.assistant.setDefaults.mutate(change) : api.assistant.defaults.query()), describeSetup);
  });

  addProviderCommands(program);
}

async function chat(words: string[], flags: ChatFlags): Promise<void> {
  if (flags.arg && !flags.prompt)
    throw new UserError('BAD_ARGUMENT', '--arg belongs to a prompt.', 'Add --prompt NAME.');
  const opening: Opening = {
    id: flags.continue ? await latestChat() : flags.conversation,
    setup: await setupChangeOf(flags),
    attachments: [
      ...(flags.prompt ? [{ prompt: flags.prompt, arguments: flags.arg ?? {} }] : []),
      ...(flags.resource ?? []).map((resource) => ({ resource })),
    ],
  };
  if (words.length === 0 && process.stdin.isTTY && !isJson()) {
    const { Session } = await import('../chat/session.ts');
    return Session.run(opening);
  }
  const readsInput = words.includes('-') || (words.length === 0 && !process.stdin.isTTY && !flags.prompt);
  const input = readsInput ? decodeText(await buffer(process.stdin), 'The input').replace(/\r\n?/g, '\n') : '';
  const text = [words.filter((word) => word !== '-').join(' '), input].filter(Boolean).join('\n\n');
  await announceRemote(opening.setup.provider ?? (await currentSetup(opening.id)).provider);
  // A script gets the answer alone, without the words that led up to calls.
  const streams = Boolean(process.stdout.isTTY) && !isJson();
  const answer = await converse({ ...opening, text }, streams);
  const { id, problem } = answer;
  if (isJson() || !(streams || problem)) print(answer, () => answer.text);
  if (!problem) return;
  note(`${problem.reason} ${problem.nextStep}`);
  note(`The conversation is kept. Go on with: patchbay chat --conversation ${id}`);
  process.exitCode = 1;
}

async function latestChat(): Promise<string> {
  const [latest] = await api.assistant.list.query();
  if (latest) return latest.id;
  throw new UserError('UNKNOWN_CONVERSATION', 'There is no conversation yet.', 'Leave out --continue.');
}

async function listChats(): Promise<void> {
  const chats = await api.assistant.list.query();
  const rows = chats.map(({ id, title, updatedAt, usage, isRunning }) => ({
    id,
    when: isRunning ? 'answering now' : localTime(updatedAt),
    tokens: usage.inputTokens + usage.outputTokens,
    title,
  }));
  print(chats, () => table(rows, 'No conversation yet. Begin one with "patchbay chat".'));
  for (const { problem } of chats) if (problem) note(problem);
}

async function showChat(id: string): Promise<void> {
  print(await api.assistant.get.query({ id }), ({ entries }) =>
    [...entries.map(describeEntry).filter(Boolean), `${describeUsage(usageOf(entries))}.`].join('\n\n'),
  );
}
