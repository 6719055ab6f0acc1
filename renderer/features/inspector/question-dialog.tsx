import type { ReactNode } from 'react';

export const QuestionDialog = (): ReactNode => null;
