import { Writable } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { stream } from '../../app/api/stream.ts';
import { limitBacklog } from '../../app/gateway/backlog.ts';
import { logTo } from '../../app/log.ts';
import { MIB } from './support.ts';

// The same through each real door takes a quarter of a gigabyte of calls, in readers.slow.test.ts.

function client() {
  const waiting = [];
  const outlet = new Writable({ write: (_chunk, _encoding, done) => waiting.push(done) });
  onTestFinished(() => outlet.destroy());
  return Object.assign(outlet, {
    send(bytes) {
      outlet.write(bytes);
      limitBacklog(outlet);
    },
    read() {
      while (waiting.length > 0) waiting.shift()();
    },
  });
}

test('clients share one allowance, and those that have been behind the longest are closed', () => {
  const warnings = [];
  onTestFinished(logTo(({ message }) => warnings.push(message)));
  const result = Buffer.allocUnsafe(60 * MIB);
  const [reading, ...stalled] = Array.from({ length: 6 }, client);
  for (const each of stalled) {
    each.send(result);
    reading.send(result);
    reading.read();
  }
  expect([reading, ...stalled].map(({ destroyed }) => destroyed)).toEqual([false, true, true, false, false, false]);
  expect(warnings.at(-1)).toContain('limit of 256 MiB');
});

test('short messages count for the memory that holds them', () => {
  onTestFinished(logTo(() => {}));
  const [stalled, notice] = [client(), Buffer.alloc(10)];
  for (let count = 0; count < 300_000 && !stalled.destroyed; count++) stalled.send(notice);
  expect(stalled.destroyed).toBe(true);
});

test('a stream that is not read lets go of its source, and says why once it is', async () => {
  const [stop, event] = [vi.fn(), 'x'.repeat(MIB)];
  let push: (value: string) => void;
  const events = stream(undefined, (given) => {
    push = given;
    push('first');
    return stop;
  });
  await events.next();
  for (let count = 0; count < 20; count++) {
    push(event);
    await events.next();
  }
  expect(stop).not.toHaveBeenCalled();
  for (let count = 0; count < 20; count++) push(event);
  await expect.poll(() => stop).toHaveBeenCalledOnce();
  await expect(events.next()).rejects.toThrow('limit of 16 MiB unread');
});
