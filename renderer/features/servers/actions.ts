import { toast } from 'sonner';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import { api } from '../../hub/api.ts';
import { orToast } from '../../hub/use-action.ts';
import { formatCount } from '../../ui/format.ts';

export function switchServer(id: string, enabled: boolean): Promise<void> {
  return orToast(api.servers.change.mutate({ id, options: { enabled } }));
}

export function restartServer(id: string): Promise<void> {
  return orToast(api.servers.restart.mutate({ id }).then((server) => report('Restarted', server)));
}

export function signOut(id: string): Promise<void> {
  return orToast(api.servers.signOut.mutate({ id }).then(() => toast.success(`Signed out of ${id}`)));
}

/** Says what was done to a server, and whether it works now. */
export function report(done: string, { id, state, tools, failure }: ServerView): void {
  const title = `${done} ${id}`;
  if (failure) toast.warning(title, { description: failure.reason });
  else if (state === 'starting') toast.info(title, { description: 'It is still starting.' });
  else if (state === 'disabled') toast.info(title, { description: 'It is switched off.' });
  else toast.success(title, { description: `It offers ${formatCount(tools, 'tool')}.` });
}
