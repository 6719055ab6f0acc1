import type { Activity, StopCall } from '../activity/activity.ts';
import { Cancellation } from './refusal.ts';
import type { ServerCall, Stage } from './stage.ts';

/** Tells of a stop before it is sent, so that whatever would start its device again can end first. */
export function announceStop(activity: Activity): Stage<ServerCall> {
  return (call, next) => {
    activity.emit('stop', { server: call.entry.server.id, withinCalls: call.caller.withinCalls ?? [] });
    return next(call);
  };
}

/** A server ends the calls that it has, and cannot know of a move or a heating that still waits for approval. */
export function withdrawAtStop(activity: Activity): Stage<ServerCall> {
  return (call, next) => {
    if (!call.entry.asksByDefault) return next(call);
    const onStop = ({ server }: StopCall): void => {
      if (!call.isHeld || server !== call.entry.server.id) return;
      const reason = 'A stop was called while this call waited for approval, so it did not run.';
      call.cancel(new Cancellation('STOPPED', reason, 'Do not go on unless the user asks.'));
    };
    activity.on('stop', onStop);
    return next(call).finally(() => activity.off('stop', onStop));
  };
}
