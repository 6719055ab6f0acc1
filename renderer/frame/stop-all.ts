import { toast } from 'sonner';
import { api } from '../hub/api.ts';
import { orToast } from '../hub/use-action.ts';

/** A device that did not confirm stays on the screen until it is dismissed. */
export function stopAll(): Promise<void> {
  return orToast(
    api.hub.stopAll.mutate().then((outcomes) => {
      const stopped = outcomes.filter(({ problem }) => problem === null).map(({ device }) => device);
      if (stopped.length > 0) toast.success(`Stopped ${stopped.join(', ')}`);
      for (const { device, problem } of outcomes)
        if (problem) toast.error(`${device} may not have stopped`, { description: problem, duration: Infinity });
    }),
  );
}
