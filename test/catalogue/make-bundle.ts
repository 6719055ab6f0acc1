import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';

export type Files = Record<string, string | Buffer | { link: string }>;

/** How a manifest writes a variable. */
export const variable = (name: string): string => `\${${name}}`;
export const setting = (name: string): string => variable(`user_config.${name}`);

/** An MCP server whose one tool tells how it was started. With GATE set, it waits for that file to exist. */
export const ECHO_SERVER = `
const { existsSync } = require('node:fs');
const results = {
  initialize: () => ({ protocolVersion: '2025-06-18', capabilities: { tools: {} }, serverInfo: { name: 'echo', version: '1' } }),
  'tools/list': () => ({ tools: [{ name: 'launch', description: 'How it was started.', inputSchema: { type: 'object' } }] }),
  'tools/call': () => ({ content: [{ type: 'text', text: JSON.stringify({ args: process.argv.slice(2), env: process.env }) }] }),
};
function serve() {
  if (process.env.GATE && !existsSync(process.env.GATE)) return setTimeout(serve, 20);
  require('node:readline').createInterface({ input: process.stdin }).on('line', (line) => {
    const { id, method } = JSON.parse(line);
    const answer = results[method] ? { result: results[method]() } : { error: { code: -32601, message: 'Unknown' } };
    if (id !== undefined) console.log(JSON.stringify({ jsonrpc: '2.0', id, ...answer }));
  });
}
serve();
`;

export const MANIFEST = {
  manifest_version: '0.3',
  name: 'notes',
  display_name: 'Notes',
  version: '1.2.0',
  description: 'Keeps notes.',
  author: { name: 'Example Ltd' },
  server: {
    type: 'node',
    entry_point: 'server/index.cjs',
    mcp_config: {
      command: 'node',
      args: [`${variable('__dirname')}/server/index.cjs`, setting('folders'), `--limit=${setting('limit')}`],
      env: { NOTES_KEY: setting('key'), NOTES_LABEL: setting('label') },
    },
  },
  user_config: {
    key: { type: 'string', title: 'API key', sensitive: true, required: true },
    folders: { type: 'directory', title: 'Folders', multiple: true, default: [variable('DOCUMENTS')] },
    limit: { type: 'number', title: 'Most notes', default: 10, min: 1, max: 50 },
    label: { type: 'string', title: 'Label', description: 'Put on every new note.' },
  },
};

export function zipOf(files: Files): Promise<Buffer> {
  const zip = new ZipFile();
  // yazl refuses the names that some tests need, so those are written over stand-ins afterwards.
  const standIn = (name: string): string =>
    name.replaceAll('..', '~~').replace(/^\//, '~').replaceAll('\\', '~').replace(':', '~');
  for (const [name, content] of Object.entries(files)) {
    const isLink = typeof content === 'object' && 'link' in content;
    zip.addBuffer(Buffer.from(isLink ? content.link : content), standIn(name), { mode: isLink ? 0o120777 : 0o100644 });
  }
  zip.end();
  return buffer(zip.outputStream).then((bytes) =>
    Buffer.from(
      Object.keys(files).reduce((text, name) => text.replaceAll(standIn(name), name), bytes.toString('latin1')),
      'latin1',
    ),
  );
}

export function bundleOf(files: Files = {}, manifest: object = MANIFEST): Promise<Buffer> {
  return zipOf({ 'manifest.json': JSON.stringify(manifest), 'server/index.cjs': ECHO_SERVER, ...files });
}

/** Changes a number in the last entry's header: 16 is its checksum, and 24 its size. */
export function withHeader(zip: Buffer, offset: 16 | 24, value: number): Buffer {
  const changed = Buffer.from(zip);
  changed.writeUInt32LE(value, changed.lastIndexOf('PK\x01\x02', undefined, 'latin1') + offset);
  return changed;
}

export function sha256Of(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex');
}
