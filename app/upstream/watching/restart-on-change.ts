import { log } from '../../log.ts';
import type { SettingsStore } from '../../settings/settings-store.ts';
import type { ServerEditor } from '../server-editor.ts';
import type { Servers } from '../servers.ts';
import { targetOf } from './targets.ts';

type Stop = () => Promise<void>;

/** Keeps a watch on the files of each enabled server that asks for one, until the returned function is called. */
export function restartOnChange(parts: { settings: SettingsStore; servers: Servers; editor: ServerEditor }): Stop {
  const { settings, servers, editor } = parts;
  /** By all that a watch depends on. */
  const watches = new Map<string, Promise<Stop>>();
  const end = async (key: string): Promise<void> => {
    const started = watches.get(key);
    watches.delete(key);
    await started?.then((stop) => stop()).catch(log.fault);
  };

  function follow(): void {
    const wanted = new Map(
      settings.current.servers
        .filter(({ enabled, watch, source }) => enabled && watch.length > 0 && source.type === 'command')
        .map((server) => [JSON.stringify([server.id, server.watch, server.source]), server]),
    );
    for (const key of watches.keys()) if (!wanted.has(key)) void end(key);
    for (const [key, { id, watch, source }] of wanted) {
      if (watches.has(key)) continue;
      const started = import('./file-watch.ts').then(({ watchFiles }) =>
        watchFiles(
          watch.map((written) => targetOf(written, source)),
          { restart: () => editor.restart(id), say: (text) => servers.find(id)?.log.add(`[Patchbay] ${text}`) },
        ),
      );
      started.catch(log.fault);
      watches.set(key, started);
    }
  }

  settings.on('change', follow);
  follow();
  return async () => {
    settings.off('change', follow);
    await Promise.all([...watches.keys()].map(end));
  };
}
