import type { Failure } from '../../kit/failure.ts';
import { refusal } from '../failures.ts';

export function cannotListen(port: number | undefined, error: unknown): Failure {
  const { code } = error as NodeJS.ErrnoException;
  return refusal('PORT_IN_USE', `The simulator cannot listen on port ${port} (${code}).`, 'Choose another port.');
}
