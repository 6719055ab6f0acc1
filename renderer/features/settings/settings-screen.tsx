import type { ReactNode } from 'react';
import { Screen } from '../../ui/screen.tsx';

export const SettingsScreen = (): ReactNode => <Screen title="Settings">{null}</Screen>;
