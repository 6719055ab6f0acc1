import { Failure } from '../../kit/failure.ts';
import type { Feature } from '../protocol/features.ts';

/** A command that was turned down before anything was sent. */
export function refused(code: string, reason: string, nextStep: string): Failure {
  return new Failure({ code, reason: `${reason} Nothing was sent.`, nextStep, retrySafe: true });
}

export function unsupported(name: string, feature: Feature, features: readonly Feature[]): Failure {
  const has = ['fan speed', ...features].join(', ');
  return refused('UNSUPPORTED', `${name} has no ${feature}.`, `Name another device, or use what this one has: ${has}.`);
}

export function overtakenByStop(name: string): Failure {
  return new Failure({
    code: 'STOPPED',
    reason: `The heater of ${name} was stopped while this call was waiting.`,
    nextStep: 'Ask the person before starting it again.',
    retrySafe: false,
  });
}
