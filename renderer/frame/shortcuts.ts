import { useEffect, useEffectEvent } from 'react';
import { useLocation } from 'wouter';
import { focusScreen } from './current-screen.tsx';
import { MAIN_SCREENS, SETTINGS } from './screens.ts';

// The browser's system, not the hub's, which may be at the far end of a tunnel.
const IS_MAC = navigator.userAgent.includes('Mac');

const PATHS_BY_KEY = new Map([
  ...MAIN_SCREENS.slice(0, 9).map(({ path }, index) => [String(index + 1), path] as const),
  ['J', '/assistant'],
  [',', SETTINGS.path],
]);

export function shortcutLabel(key: string): string {
  return IS_MAC ? `⌘${key}` : `Ctrl ${key}`;
}

export function shortcutOf(path: string): string | undefined {
  const [key] = [...PATHS_BY_KEY].find(([, target]) => target === path) ?? [];
  return key && shortcutLabel(key);
}

interface ShortcutOptions {
  enabled: boolean;
  hasPalette: boolean;
  setPalette(open: boolean): void;
}

export function useShortcuts({ enabled, hasPalette, setPalette }: ShortcutOptions): void {
  const [, navigate] = useLocation();

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (!enabled || event.altKey || !(IS_MAC ? event.metaKey : event.ctrlKey)) return;
    // Another dialog may hold something half typed.
    if (!hasPalette && document.querySelector('[role=dialog], [role=alertdialog]')) return;
    // By position too, for layouts whose digits need Shift.
    const path = PATHS_BY_KEY.get(event.key.toUpperCase()) ?? PATHS_BY_KEY.get(event.code.replace('Digit', ''));
    if (!path && event.key.toLowerCase() !== 'k') return;
    event.preventDefault();
    setPalette(!path && !hasPalette);
    if (!path) return;
    navigate(path);
    focusScreen();
  });

  useEffect(() => {
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
}
