import {
  FileDiff,
  Hand,
  Import,
  type LucideIcon,
  OctagonX,
  Pause,
  Play,
  Plus,
  Power,
  Radar,
  RotateCw,
  Server,
  Wrench,
} from 'lucide-react';
import { useLocation } from 'wouter';
import { openDeviceDialog } from '../features/devices/store.ts';
import { openImportDialog } from '../features/import/store.ts';
import { toolPath } from '../features/inspector/paths.ts';
import { restartServer, switchServer } from '../features/servers/actions.ts';
import { openServerDialog } from '../features/servers/store.ts';
import { THEMES } from '../features/settings/themes.ts';
import { api } from '../hub/api.ts';
import { setPreferences } from '../hub/preferences.ts';
import { useHub } from '../hub/store.ts';
import { useQuery } from '../hub/use-query.ts';
import { formatCount, shorten } from '../ui/format.ts';
import { focusScreen } from './current-screen.tsx';
import { MAIN_SCREENS, SETTINGS, START } from './screens.ts';
import { shortcutOf } from './shortcuts.ts';
import { stopAll } from './stop-all.ts';

const MOST_IN_GROUP = 30;

export interface PaletteCommand {
  label: string;
  icon: LucideIcon;
  /** Shown beside the label, and searched too. */
  detail?: string;
  shortcut?: string;
  /** Left out until something is typed, to keep the first view short. */
  onlyWhenSought?: boolean;
  run(): unknown;
}

/** The commands that hold every word of `search`, by group, the closest first. */
export function useCommands(search: string): [group: string, commands: PaletteCommand[]][] {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const distance = ({ label, detail = '', onlyWhenSought }: PaletteCommand): number => {
    const holds = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
    if (words.length === 0) return onlyWhenSought ? -1 : 0;
    return [label.toLowerCase().startsWith(words.join(' ')), holds(label), holds(`${label} ${detail}`)].indexOf(true);
  };
  return Object.entries(useAllCommands())
    .map(([group, commands]) => ({
      group,
      found: commands
        .map((command) => ({ command, distance: distance(command) }))
        .filter((each) => each.distance >= 0)
        .sort((one, other) => one.distance - other.distance)
        .slice(0, MOST_IN_GROUP),
    }))
    .filter(({ found }) => found.length > 0)
    .sort((one, other) => (one.found[0]?.distance ?? 0) - (other.found[0]?.distance ?? 0))
    .map(({ group, found }) => [group, found.map(({ command }) => command)]);
}

function useAllCommands(): Record<string, PaletteCommand[]> {
  const [, navigate] = useLocation();
  const { paused, canStopAll, servers, approvals, inventoryRevision } = useHub((state) => state);
  const { data: tools = [] } = useQuery((signal) => api.tools.list.query(undefined, { signal }), [inventoryRevision]);
  const goTo = (path: string) => (): void => {
    navigate(path);
    focusScreen();
  };

  return {
    Screens: [...MAIN_SCREENS, SETTINGS, START].map(({ title, icon, path }) => ({
      label: title,
      icon,
      shortcut: shortcutOf(path),
      onlyWhenSought: path === START.path,
      run: goTo(path),
    })),
    Servers: servers.map(({ id, tools: count }) => ({
      label: id,
      icon: Server,
      detail: formatCount(count, 'tool'),
      onlyWhenSought: true,
      run: goTo(`/servers/${id}`),
    })),
    Actions: [
      {
        label: 'Show waiting calls',
        icon: Hand,
        detail: 'Approvals',
        onlyWhenSought: approvals.length === 0,
        run: goTo('/rules/approvals'),
      },
      { label: 'Review new and changed tools', icon: FileDiff, onlyWhenSought: true, run: goTo('/tools/review') },
      { label: 'Add a server', icon: Plus, run: () => openServerDialog({ type: 'add' }) },
      { label: 'Import servers', icon: Import, onlyWhenSought: true, run: openImportDialog },
      { label: 'Find devices', icon: Radar, run: () => openDeviceDialog({ type: 'find' }) },
      ...(canStopAll ? [{ label: 'Stop all', icon: OctagonX, run: stopAll }] : []),
      {
        label: paused ? 'Resume Patchbay' : 'Pause Patchbay',
        icon: paused ? Play : Pause,
        run: () => setPreferences({ paused: !paused }),
      },
      ...THEMES.map(({ value, label, icon }) => ({
        label: `${label} theme`,
        icon,
        onlyWhenSought: true,
        run: () => setPreferences({ theme: value }),
      })),
      ...servers.map(({ id, enabled }) => ({
        label: `Switch ${enabled ? 'off' : 'on'} ${id}`,
        icon: Power,
        onlyWhenSought: true,
        run: () => switchServer(id, !enabled),
      })),
      ...servers
        .filter(({ enabled }) => enabled)
        .map(({ id }) => ({
          label: `Restart ${id}`,
          icon: RotateCw,
          onlyWhenSought: true,
          run: () => restartServer(id),
        })),
    ],
    Tools: tools.map(({ name, definition: { description } }) => ({
      label: name,
      icon: Wrench,
      detail: typeof description === 'string' ? shorten(description, 120) : undefined,
      onlyWhenSought: true,
      run: goTo(toolPath(name)),
    })),
  };
}
