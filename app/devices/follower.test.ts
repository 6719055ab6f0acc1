import { EventEmitter } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DEVICE_KINDS } from '../upstream/manifests.ts';
import { Follower } from './follower.ts';

const { kind } = DEVICE_KINDS.find(({ discovery }) => discovery);

/** Gives the seconds at which the network was asked. Nothing ever answers. */
function follow(devices) {
  vi.useFakeTimers({ now: 0 });
  const asked = [];
  const liveStates = Object.assign(new EventEmitter(), {
    stateOf: ({ online }) => ({ online }),
    isLost: ({ online }) => !online,
  });
  async function discover() {
    asked.push(Date.now() / 1000);
    return [];
  }
  const follower = new Follower({ devices: { all: devices }, liveStates, discover });
  follower.start();
  onTestFinished(() => {
    follower.stop();
    vi.useRealTimers();
  });
  async function pass(seconds) {
    liveStates.emit('change');
    await vi.advanceTimersByTimeAsync(seconds * 1000);
  }
  return { asked, pass };
}

test('a lost device is looked for less and less often, and not at all once it is back or removed', async () => {
  const devices = [{ kind, id: 'A', online: false }];
  const { asked, pass } = follow(devices);
  await pass(1200);
  expect(asked.splice(0)).toEqual([2, 6, 14, 30, 62, 126, 254, 510, 810, 1110]);
  devices[0].online = true;
  await pass(800);
  devices[0].online = false;
  await pass(3);
  devices.pop();
  await pass(1000);
  expect(asked).toEqual([2002]);
});

test('the network is left alone for a device that is online, has no id of its own, or is simulated here', async () => {
  const { asked, pass } = follow([
    { kind, id: 'A', online: true },
    { kind, id: 'local-1234abcd', online: false },
    { kind, id: 'B', online: false, simulatedByHub: true },
  ]);
  await pass(1000);
  expect(asked).toEqual([]);
});
