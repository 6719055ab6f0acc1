// A server that starts fast. `echo` answers at once, and `wait` once the file that it names exists.
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

const methods = {
  initialize: ({ protocolVersion }) => ({
    protocolVersion,
    capabilities: { tools: {} },
    serverInfo: { name: 'notes', version: '1' },
  }),
  ping: () => ({}),
  'tools/list': () => ({ tools: ['echo', 'wait'].map((name) => ({ name, inputSchema: { type: 'object' } })) }),
  async 'tools/call'({ name, arguments: { file } = {} }) {
    while (name === 'wait' && !existsSync(file)) await sleep(20, undefined, { ref: false });
    return { content: [{ type: 'text', text: `${name} done` }] };
  },
};

createInterface(process.stdin).on('line', async (line) => {
  const { id, method, params } = JSON.parse(line);
  if (id === undefined) return;
  const answer = methods[method]
    ? { result: await methods[method](params) }
    : { error: { code: -32601, message: 'Method not found' } };
  console.log(JSON.stringify({ jsonrpc: '2.0', id, ...answer }));
});
