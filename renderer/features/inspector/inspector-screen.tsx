import type { ReactNode } from 'react';
import { Screen } from '../../ui/screen.tsx';

export const InspectorScreen = (): ReactNode => <Screen title="Inspector">{null}</Screen>;
