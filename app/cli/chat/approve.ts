import { isCancel, select } from '@clack/prompts';
import type { Approval } from '../../policy/approvals.ts';
import { api } from '../hub-api.ts';
import { note } from '../output.ts';
import { exactly } from './transcript.ts';

const QUARTER_HOUR = 15 * 60;

/** Puts a waiting call to the person. `withdrawn` aborts if it is decided elsewhere. False means: stop the assistant. */
export async function decide({ id, tool, rule, arguments: given }: Approval, withdrawn: AbortSignal): Promise<boolean> {
  note(`\nThe assistant wants to call ${tool}. Asked by ${rule}.\n${exactly(given, 2)}`);
  const choice = await select<'deny' | 'once' | 'always' | number>({
    message: 'Let it run?',
    // Deny comes first, so that an Enter that was typed ahead approves nothing.
    options: [
      { value: 'deny', label: 'Deny' },
      { value: 'once', label: 'Approve once' },
      { value: QUARTER_HOUR, label: 'Approve for 15 minutes', hint: 'with any arguments' },
      { value: 'always', label: 'Approve always', hint: 'with any arguments' },
    ],
    output: process.stderr,
    signal: withdrawn,
  });
  if (withdrawn.aborted) note('The call no longer waits: it was decided elsewhere, or ran out of time.');
  if (isCancel(choice)) return withdrawn.aborted;
  await (choice === 'deny' ? api.approvals.deny.mutate({ id }) : api.approvals.approve.mutate({ id, lasting: choice }));
  return true;
}
