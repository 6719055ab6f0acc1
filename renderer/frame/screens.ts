import {
  Activity,
  AppWindow,
  CalendarClock,
  Flag,
  LibraryBig,
  type LucideIcon,
  MessagesSquare,
  Radio,
  ScanSearch,
  Server,
  Settings,
  ShieldCheck,
  Wrench,
} from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import { CatalogueScreen } from '../features/catalogue/catalogue-screen.tsx';
import { ClientsScreen } from '../features/clients/clients-screen.tsx';
import { DevicesScreen } from '../features/devices/devices-screen.tsx';
import { RulesScreen } from '../features/rules/rules-screen.tsx';
import { ServersScreen } from '../features/servers/servers-screen.tsx';
import { SettingsScreen } from '../features/settings/settings-screen.tsx';
import { StartScreen } from '../features/start/start-screen.tsx';

export interface ScreenEntry {
  title: string;
  icon: LucideIcon;
  path: string;
  /** The route, where it has more parts than `path`. */
  pattern?: string;
  component: ComponentType;
}

// These bring charts, an editor and Markdown with them, so they load when first opened.
const ToolsScreen = lazy(async () => ({ default: (await import('../features/tools/tools-screen.tsx')).ToolsScreen }));
const AutomationScreen = lazy(async () => ({
  default: (await import('../features/automation/automation-screen.tsx')).AutomationScreen,
}));
const ActivityScreen = lazy(async () => ({
  default: (await import('../features/activity/activity-screen.tsx')).ActivityScreen,
}));
const InspectorScreen = lazy(async () => ({
  default: (await import('../features/inspector/inspector-screen.tsx')).InspectorScreen,
}));
const AssistantScreen = lazy(async () => ({
  default: (await import('../features/assistant/assistant-screen.tsx')).AssistantScreen,
}));

/** In the sidebar's order. */
export const MAIN_SCREENS: ScreenEntry[] = [
  { title: 'Servers', icon: Server, path: '/servers', pattern: '/servers/:id?', component: ServersScreen },
  { title: 'Devices', icon: Radio, path: '/devices', pattern: '/devices/:kind?/:id?', component: DevicesScreen },
  { title: 'Tools', icon: Wrench, path: '/tools', pattern: '/tools/:view?', component: ToolsScreen },
  {
    title: 'Automation',
    icon: CalendarClock,
    path: '/automation',
    pattern: '/automation/:view?/:name?',
    component: AutomationScreen,
  },
  { title: 'Rules', icon: ShieldCheck, path: '/rules', pattern: '/rules/:tab?/:id?', component: RulesScreen },
  { title: 'Activity', icon: Activity, path: '/activity', pattern: '/activity/:id?', component: ActivityScreen },
  { title: 'Inspector', icon: ScanSearch, path: '/inspector', pattern: '/inspector/*?', component: InspectorScreen },
  { title: 'Clients', icon: AppWindow, path: '/clients', component: ClientsScreen },
  { title: 'Catalogue', icon: LibraryBig, path: '/catalogue', component: CatalogueScreen },
  {
    title: 'Assistant',
    icon: MessagesSquare,
    path: '/assistant',
    pattern: '/assistant/:id?',
    component: AssistantScreen,
  },
];

export const START: ScreenEntry = { title: 'Get started', icon: Flag, path: '/start', component: StartScreen };
export const SETTINGS: ScreenEntry = {
  title: 'Settings',
  icon: Settings,
  path: '/settings',
  component: SettingsScreen,
};

export const SCREENS = [START, ...MAIN_SCREENS, SETTINGS];
