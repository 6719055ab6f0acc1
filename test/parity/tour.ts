import { vi } from 'vitest';
import { fromServers } from '../support/own-tools.ts';
import type { Peer } from './peer.ts';

const DOCUMENT = 'demo://resource/static/document/features.md';
const OTHER_DOCUMENT = 'demo://resource/static/document/startup.md';
const ARCHIVE = 'demo://resource/session/note.gz';

/** Each tool whose result depends on its arguments alone. */
export const PLAIN_CALLS = [
  ['echo', { message: 'Grüße, 世界 🎛️\n"quoted"\u2028' }],
  ['get-sum', { a: 0.1, b: -7 }],
  ['get-tiny-image', {}],
  ['get-annotated-message', { messageType: 'error', includeImage: true }],
  ['get-resource-links', { count: 4 }],
  ['get-resource-reference', { resourceType: 'Text', resourceId: 3 }],
  ['get-resource-reference', { resourceType: 'Blob', resourceId: 4 }],
  ['get-structured-content', { location: 'Chicago' }],
  // Without `data`, this tool would fetch a page from the internet.
  ['gzip-file-as-resource', { name: 'note.gz', data: 'data:text/plain,squeeze%20me', outputType: 'resourceLink' }],
];

const until = (holds: () => unknown) => vi.waitUntil(holds, { timeout: 20_000, interval: 10 });
const failureOf = (request: Promise<unknown>) => request.catch(({ code, message, data }) => ({ code, message, data }));

/** Uses all that the reference server has, and returns what the client saw. `named` gives a tool's or prompt's name here. */
export async function tour(peer: Peer, named: (name: string) => string) {
  const { client, isStateless, questions, heard } = peer;
  const call = (name: string, args = {}, options = {}) =>
    peer.callTool({ name: named(name), arguments: args }, options);
  const prompt = (name: string, args?: object) => client.getPrompt({ name: named(name), arguments: args });
  const asking = async (name: string, args = {}) => ({ result: await call(name, args), asked: questions.splice(0) });
  const subscribe = (uri: string) =>
    isStateless ? client.listen({ resourceSubscriptions: [uri] }) : client.subscribeResource({ uri });

  async function results() {
    const seen = [];
    for (const [name, args] of PLAIN_CALLS) seen.push(await call(name, args));
    return seen;
  }

  async function progress() {
    const result = await call('trigger-long-running-operation', { duration: 0.03, steps: 3 }, { onprogress() {} });
    return { result, steps: heard('progress').map(({ progressToken: _, ...step }) => step) };
  }

  async function resources() {
    // The archive was added by a tool a moment ago.
    await until(async () => (await client.listResources()).resources.some(({ uri }) => uri === ARCHIVE));
    const uris = [DOCUMENT, ARCHIVE, 'demo://resource/dynamic/text/7', 'demo://resource/dynamic/blob/8'];
    return {
      list: await client.listResources(),
      templates: await client.listResourceTemplates(),
      contents: await Promise.all(uris.map((uri) => client.readResource({ uri }))),
    };
  }

  /** The server logs each subscription at the level "info", and sends updates behind its logs. */
  async function subscriptionsAndLogs() {
    if (!isStateless) await client.setLoggingLevel('info');
    const logs = () => heard('message').filter(({ data }) => data.startsWith('Received Subscribe'));
    const first = await subscribe(DOCUMENT);
    if (!isStateless) {
      await until(() => logs().length > 0);
      await client.setLoggingLevel('error');
    }
    await subscribe(OTHER_DOCUMENT);
    await (isStateless ? first.close() : client.unsubscribeResource({ uri: DOCUMENT }));
    await call('toggle-subscriber-updates');
    await until(() => heard('resources/updated').some(({ uri }) => uri === OTHER_DOCUMENT));
    await call('toggle-subscriber-updates');
    return { subscriptions: [...new Set(heard('resources/updated').map(({ uri }) => uri))], logging: logs() };
  }

  const lead = { type: 'ref/prompt', name: named('completable-prompt') };
  const template = { type: 'ref/resource', uri: 'demo://resource/dynamic/text/{resourceId}' };
  const link = { url: 'https://example.invalid/confirm', elicitationId: 'link-1' };
  return {
    instructions: client.getInstructions(),
    tools: fromServers((await client.listTools()).tools),
    results: await results(),
    progress: await progress(),
    sampling: await asking('trigger-sampling-request', { prompt: 'Six times seven?', maxTokens: 9 }),
    elicitation: [await asking('trigger-elicitation-request'), await asking('trigger-url-elicitation', link)],
    resources: await resources(),
    ...(await subscriptionsAndLogs()),
    promptList: (await client.listPrompts()).prompts,
    prompts: [
      await prompt('simple-prompt'),
      await prompt('args-prompt', { city: 'Tromsø' }),
      await prompt('completable-prompt', { department: 'Sales', name: 'Eve' }),
      await prompt('resource-prompt', { resourceType: 'Text', resourceId: '5' }),
    ],
    completion: [
      await client.complete({ ref: lead, argument: { name: 'department', value: 'S' } }),
      await client.complete({
        ref: lead,
        argument: { name: 'name', value: '' },
        context: { arguments: { department: 'Engineering' } },
      }),
      await client.complete({ ref: template, argument: { name: 'resourceId', value: '2' } }),
    ],
    errors: [
      await call('get-sum', { a: 'one' }),
      await call('get-resource-reference', { resourceId: -1 }),
      await failureOf(prompt('args-prompt', {})),
      await failureOf(prompt('resource-prompt', { resourceType: 'Film', resourceId: '1' })),
      await failureOf(client.readResource({ uri: 'demo://resource/dynamic/text/none' })),
      await failureOf(client.readResource({ uri: 'demo://nowhere' })),
    ],
    // An error in one era and a question in the other. Either way, the second call goes through.
    linkFirst: {
      first: await failureOf(call('trigger-url-elicitation', { ...link, errorPath: true })),
      second: isStateless ? undefined : await call('trigger-url-elicitation', { ...link, errorPath: true }),
      asked: questions.splice(0),
    },
  };
}

/** Blanks what differs between any two runs: the time of day and random ids. */
export function steady<T>(seen: T): T {
  const blank = (text: string) =>
    text.replace(/\d+:\d\d:\d\d(\s[AP]M)?/g, '<time>').replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g, '<id>');
  return JSON.parse(JSON.stringify(seen), (key, value) =>
    typeof value === 'string' ? blank(key === 'blob' ? decoded(value) : value) : value,
  );
}

function decoded(blob: string): string {
  const text = Buffer.from(blob, 'base64').toString();
  return text.includes('\ufffd') ? blob : text;
}
