import type { ReactNode } from 'react';
import { Screen } from '../../ui/screen.tsx';

export const StartScreen = (): ReactNode => <Screen title="Start">{null}</Screen>;
