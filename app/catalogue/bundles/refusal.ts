import { UserError } from '../../errors.ts';

export function refusal(why: string, nextStep = 'Ask its author for a corrected one.'): UserError {
  return new UserError('BAD_BUNDLE', `The bundle was refused: ${why.replace(/\.$/, '')}.`, nextStep);
}
