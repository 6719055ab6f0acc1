import type { ReactNode } from 'react';
import { Screen } from '../../ui/screen.tsx';

export const ToolsScreen = (): ReactNode => <Screen title="Tools">{null}</Screen>;
