import type { ReactNode } from 'react';
import { Screen } from '../../ui/screen.tsx';

export const ClientsScreen = (): ReactNode => <Screen title="Clients">{null}</Screen>;
