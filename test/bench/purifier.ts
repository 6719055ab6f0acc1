import { once } from 'node:events';
import { connectAsync } from 'mqtt';
import { simulate } from '../../servers/dyson/simulator/simulate.ts';
import { TestHub } from '../support/hub.ts';
import { bridgeTo } from './contenders.ts';
import { inTurns, judge, show, timed } from './measure.ts';

const ANSWER_MS = 50;
const ROUNDS = 100;

/** A change of speed until the unit reports it: from a client through the bridge, and from mqtt.js alone. */
export async function purifier(): Promise<void> {
  await using stack = new AsyncDisposableStack();
  const { host, port, settings, unit } = stack.adopt(await simulate(), ({ stop }) => stop());
  unit.reactionMs = ANSWER_MS;
  const hub = stack.use(await TestHub.start());
  await hub.api.devices.pair.mutate({ kind: 'dyson', name: 'Bench', host, port, settings });
  const client = stack.use(await bridgeTo(hub));

  const root = `${settings.productType}/${settings.serial}`;
  const login = { username: settings.serial, password: settings.credential, protocolId: 'MQIsdp', protocolVersion: 3 };
  const bare = stack.adopt(await connectAsync({ host, port, ...login }), (each) => each.endAsync());
  bare.stream.setNoDelay(true);
  await bare.subscribeAsync(`${root}/status/current`);

  const times = await inTurns(ROUNDS, {
    'mqtt.js': () =>
      timed(async () => {
        const command = { msg: 'STATE-SET', data: { fpwr: 'ON', auto: 'OFF', fnsp: '0003' } };
        bare.publish(`${root}/command`, JSON.stringify(command), { qos: 1 });
        for (let speed = ''; speed !== '0003'; )
          speed = JSON.parse((await once(bare, 'message'))[1])['product-state']?.fnsp[1];
      }),
    Patchbay: () =>
      timed(async () => {
        const result = await client.request('tools/call', { name: 'dyson_set_speed', arguments: { speed: 7 } });
        if (!result.structuredContent?.changed.includes('fnsp')) throw new Error(result.content[0].text);
      }),
  });
  show('A confirmed purifier command, ms', times);
  judge('times mqtt.js', times.Patchbay / times['mqtt.js'], { atMost: 1.2 });
}
