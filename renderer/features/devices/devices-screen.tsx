import type { ReactNode } from 'react';
import { Screen } from '../../ui/screen.tsx';

export const DevicesScreen = (): ReactNode => <Screen title="Devices">{null}</Screen>;
