import type { ReactNode } from 'react';
import { Screen } from '../../ui/screen.tsx';

export const ActivityScreen = (): ReactNode => <Screen title="Activity">{null}</Screen>;
