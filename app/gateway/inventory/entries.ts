import { objectOf } from '../../protocol/messages.ts';
import { asksByDefault, isStop } from '../../upstream/manifests.ts';
import type { Provider } from '../../upstream/provider.ts';
import { exposedNames } from './names.ts';
import type { PinnedTool } from './pins.ts';
import { repairTool } from './repair-tool.ts';
import { tuned } from './tune.ts';
import type { ToolEntry } from './view.ts';

export type UnnamedEntry = Omit<ToolEntry, 'name' | 'baseName'>;

/** One server's tools as clients may have them: pinned, then repaired, then tuned. */
export function entriesOf(server: Provider, tools: PinnedTool[]): UnnamedEntry[] {
  const { disabledTools, onlyTools, label, tunings } = server.settings;
  const disabled = new Set(disabledTools);
  const only = onlyTools && new Set(onlyTools);
  return tools.map(({ served, live, withheld, review }) => {
    const repaired = repairTool(served);
    const { name } = repaired.definition;
    const tuning = tunings.find(({ tool }) => tool === name);
    const stops = isStop(server.settings, name);
    return {
      ...repaired,
      server,
      review,
      tuning,
      untuned: repaired.definition,
      definition: tuned(repaired.definition, label, tuning),
      withheld: withheld ?? repaired.withheld,
      enabled: stops || (!disabled.has(name) && (!only || only.has(name))),
      isStop: stops,
      // A tool loses this at once, and gains it only when the change is accepted.
      isReadOnly: [served, live].every(({ annotations }) => objectOf(annotations).readOnlyHint === true),
      asksByDefault: asksByDefault(server.settings, name),
    };
  });
}

/** Names are given out among all tools, offered or not, so that a switch renames nothing. */
export function withNames(entries: UnnamedEntry[]): ToolEntry[] {
  const baseNames = exposedNames(
    entries.map(({ server, definition }) => ({ server: server.id, name: definition.name })),
  );
  const taken = new Set(baseNames);
  return entries.map((entry, index) => {
    const baseName = baseNames[index] as string;
    const wanted = entry.tuning?.name;
    // A new name gives way to a server that has since brought a tool of that name.
    const name = wanted && !taken.has(wanted) ? wanted : baseName;
    taken.add(name);
    return { ...entry, name, baseName };
  });
}
