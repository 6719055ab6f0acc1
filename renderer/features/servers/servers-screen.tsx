import type { ReactNode } from 'react';
import { Screen } from '../../ui/screen.tsx';

export const ServersScreen = (): ReactNode => <Screen title="Servers">{null}</Screen>;
