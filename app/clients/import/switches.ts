import { dirname, join } from 'node:path';
import picomatch from 'picomatch';
import { objectOf } from '../../protocol/messages.ts';
import type { ClientAdapter } from '../adapters/adapter.ts';
import { valueAt } from '../editors/editor.ts';
import { parseAsSpelled } from '../snippet/as-spelled.ts';
import { isNo } from '../snippet/fields.ts';
import type { SnippetServer } from '../snippet/read-server.ts';
import { readConfig } from '../storage/config-file.ts';
import type { ParsedFile } from './read-file.ts';

const OFF_LISTS = ['disabledMcpServers', 'disabledMcpjsonServers'];

/** Applies the switches that a client keeps outside its entries, in any of its `files` or beside them. */
export async function outsideSwitches(
  client: ClientAdapter | undefined,
  files: ParsedFile[],
  project: string | undefined,
): Promise<(server: SnippetServer) => SnippetServer> {
  const roots = files.map(({ root }) => root);
  const scopes = roots.flatMap((root) => [root, project && valueAt(root, ['projects', project])]);
  const listed = scopes.flatMap((scope) =>
    [...OFF_LISTS.map((key) => [key]), ['mcp', 'excluded']].flatMap((keys) => valueAt(scope, keys)),
  );
  const beside = client?.id === 'gemini' ? await Promise.all(files.map(({ path }) => geminiSwitches(path))) : [];
  // OpenCode switches tools by their full names, which may be patterns.
  const toolsOff = (client?.id === 'opencode' ? roots : []).flatMap((root) =>
    Object.entries(objectOf(valueAt(root, ['tools']))).flatMap(([name, on]) => (name && isNo(on) ? name : [])),
  );

  return (server) => {
    const { name, options } = server;
    const isOff =
      listed.includes(name) ||
      roots.some((root) => client?.excludes?.(name, (keys) => valueAt(root, keys))) ||
      beside.some((each) => [name, name.toLowerCase()].some((key) => isNo(valueAt(each, [key, 'enabled'])))) ||
      toolsOff.some((pattern) => pattern.endsWith('*') && picomatch.isMatch(`${name}_`, pattern));
    const tools = toolsOff.flatMap((tool) =>
      tool.startsWith(`${name}_`) && !tool.includes('*') ? tool.slice(name.length + 1) : [],
    );
    return {
      ...server,
      enabled: server.enabled && !isOff,
      options:
        tools.length > 0 ? { ...options, disabledTools: [...(options?.disabledTools ?? []), ...tools] } : options,
    };
  };
}

async function geminiSwitches(settingsPath: string): Promise<unknown> {
  const path = join(dirname(settingsPath), 'mcp-server-enablement.json');
  return parseAsSpelled('json', (await readConfig(path)).text, path);
}
