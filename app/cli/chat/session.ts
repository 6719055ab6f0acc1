import { Command } from 'commander';
import { split } from 'shlex';
import { describeIssues } from '../../../servers/kit/files/json-file.ts';
import { usageOf } from '../../assistant/conversation.ts';
import { changed, type Setup, type SetupChange, setupChange } from '../../assistant/setup.ts';
import type { AttachmentRequest } from '../../assistant/toolbox.ts';
import { messageOf, UserError } from '../../errors.ts';
import { ignore } from '../../waiting.ts';
import { assignment } from '../flags.ts';
import { api } from '../hub-api.ts';
import { note, table } from '../output.ts';
import { announceRemote, currentSetup } from './announce.ts';
import { converse } from './converse.ts';
import { readLine } from './read-line.ts';
import { describeSetup, type SetupFlags, setupChangeOf, withSetupFlags } from './setup-flags.ts';
import { describeEntry, describeUsage } from './transcript.ts';

const RECALLED_ENTRIES = 6;
const HELP = {
  '/model [NAME]': "change the model, or list the provider's",
  '/provider NAME': 'change the provider',
  '/servers [ID,ID|all|none]': 'choose the servers that it sees, or list them',
  '/system TEXT': 'change the system prompt',
  '/set [NAME VALUE]': 'change a setting such as temperature or max-steps, or show them all',
  '/prompt [NAME ARG=VALUE…]': 'attach a prompt to the next message, or list them',
  '/resource [URI]': 'attach a resource to the next message, or list them',
  '/retry': 'ask again after a failure, or go on after a pause',
  '/usage': 'show the tokens used so far',
  '/new': 'begin another conversation',
  '/exit': 'leave, as Ctrl-D does',
};

export interface Opening {
  id: string | undefined;
  setup: SetupChange;
  attachments: AttachmentRequest[];
}

/** The chat on a terminal. Changes and attachments wait here until the next message takes them to the hub. */
export class Session {
  #id: string | undefined;
  #setup: Setup;
  #attachments: AttachmentRequest[];

  private constructor({ id, attachments }: Opening, setup: Setup) {
    this.#id = id;
    this.#setup = setup;
    this.#attachments = attachments;
  }

  static async run(opening: Opening): Promise<void> {
    const session = new Session(opening, await currentSetup(opening.id));
    const { provider, model } = await session.#change(opening.setup, true);
    if (opening.id) {
      const { entries } = await api.assistant.get.query({ id: opening.id });
      note(`${entries.slice(-RECALLED_ENTRIES).map(describeEntry).join('\n')}\n`);
    }
    note(`Chatting with ${model ?? 'no model yet'} at ${provider}. /help lists commands, and Ctrl-C stops an answer.`);
    const history: string[] = [];
    const completions = Object.keys(HELP).map((usage) => usage.replace(/ .*/, ' '));
    for (;;) {
      const line = await readLine(history, completions);
      if (line === undefined || /^\/(exit|quit)$/.test(line)) break;
      await session.#hear(line).catch((error) => note(messageOf(error)));
    }
    if (session.#id) note(`Go on later with: patchbay chat --conversation ${session.#id}`);
  }

  async #hear(line: string): Promise<void> {
    // A message may begin with a path.
    const [, command, rest = ''] = /^\/([a-z]+)(?:\s+(.*))?$/s.exec(line) ?? [];
    if (!command) return line || this.#attachments.length > 0 ? this.#send(line) : undefined;
    const listed = !rest && (await this.#list(command));
    if (listed !== false) return listed ? note(listed) : undefined;
    switch (command) {
      case 'model':
      case 'provider':
      case 'servers':
      case 'system':
        return this.#set(command, rest);
      case 'set':
        return this.#set(...(rest.split(/[\s=]+(.*)/s) as [string, string?]));
      case 'prompt': {
        const [prompt = '', ...given] = split(rest);
        return this.#attach({ prompt, arguments: given.reduce((all, each) => assignment(each, all), {}) });
      }
      case 'resource':
        return this.#attach({ resource: rest });
      case 'retry':
        return this.#send('');
      case 'new':
        this.#id = undefined;
        return note('A new conversation, with the same settings.');
      default:
        return note(
          Object.entries(HELP)
            .map(([usage, what]) => `${usage.padEnd(28)}${what}`)
            .join('\n'),
        );
    }
  }

  /** What a command shows when it is given nothing, or false if it shows nothing. */
  async #list(command: string): Promise<string | false> {
    const name = this.#setup.provider ?? '';
    if (command === 'model') return (await api.providers.models.query({ name })).join('\n');
    if (['set', 'system', 'provider'].includes(command)) return describeSetup(this.#setup);
    if (command === 'usage')
      return describeUsage(usageOf(this.#id ? (await api.assistant.get.query({ id: this.#id })).entries : []));
    if (!['servers', 'prompt', 'resource'].includes(command)) return false;
    const { servers, prompts, resources, templates } = await api.assistant.offerings.query();
    const isSeen = (id: string): boolean => this.#setup.servers?.includes(id) ?? true;
    const rows = {
      servers: servers.map(({ id, tools, estimatedTokens: tokens }) => ({
        id,
        seen: isSeen(id) ? 'yes' : 'no',
        tools,
        tokens,
      })),
      prompt: prompts.map(({ definition: { name, description, arguments: wanted = [] } }) => ({
        prompt: name,
        arguments: wanted.map((each) => each.name).join(' '),
        description,
      })),
      resource: [...resources, ...templates].map(({ definition }) => ({
        uri: definition.uri ?? definition.uriTemplate,
        name: definition.name,
      })),
    };
    return table(rows[command as keyof typeof rows], 'There is none.');
  }

  /** Read as the flag of the same name is. */
  async #set(name: string, value = ''): Promise<void> {
    const flags = withSetupFlags(new Command());
    if (!flags.options.some(({ long }) => long === `--${name}`))
      throw new UserError('UNKNOWN_SETTING', `There is no setting "${name}".`, '/set lists them.');
    flags
      .exitOverride()
      .configureOutput({ outputError: ignore })
      .parse([`--${name}=${value}`], { from: 'user' });
    await this.#change(await setupChangeOf(flags.opts<SetupFlags>()), false);
    note(`Set ${name}.`);
  }

  async #change(change: SetupChange, isFirst: boolean): Promise<Pick<Setup, 'provider' | 'model'>> {
    const checked = setupChange.safeParse(change);
    if (!checked.success)
      throw new UserError('BAD_INPUT', `That cannot be used: ${describeIssues(checked.error)}.`, 'Correct it.');
    const setup = changed(this.#setup, change);
    const provider = await api.providers.get.query({ name: setup.provider });
    if (isFirst || setup.provider !== this.#setup.provider) await announceRemote(setup.provider);
    if (this.#id) await api.assistant.update.mutate({ id: this.#id, setup });
    this.#setup = setup;
    return { provider: provider.name, model: setup.model ?? provider.model };
  }

  #attach(attachment: AttachmentRequest): void {
    this.#attachments.push(attachment);
    note('It goes with your next message. Enter alone sends it by itself.');
  }

  async #send(text: string): Promise<void> {
    const sending = { id: this.#id, text, attachments: this.#attachments, setup: this.#setup };
    const { id, problem } = await converse(sending, true).catch((error) => {
      // One that cannot be had would fail every later message too.
      if (error.data?.problem?.code === 'NOT_ATTACHED') this.#attachments = [];
      throw error;
    });
    this.#id = id;
    this.#attachments = [];
    if (problem) note(problem.nextStep ? `${problem.reason} ${problem.nextStep} /retry asks again.` : problem.reason);
    note('');
  }
}
