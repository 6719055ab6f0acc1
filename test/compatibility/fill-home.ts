import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { TOKEN as SENTRY_TOKEN } from '../../servers/sentry/testing/sentry-double.ts';
import { bundleOf } from '../catalogue/make-bundle.ts';
import type { TestHub } from '../support/hub.ts';

const WORKFLOW = `name: bedtime
description: Quieten the purifier.
inputs:
  speed: { type: integer, default: 2 }
steps:
  - id: fan
    tool: dyson_set_speed
    arguments:
      speed: \${inputs.speed}
  - tool: dyson_enable_night_mode
`;

const CURSOR = { mcpServers: { diary: { command: 'diary-server', env: { DIARY_TOKEN: 'invented-diary-token' } } } };

/** Stores one of everything, through the commands that a person has. The peers are the test's own doubles. */
export async function fillHome(hub: TestHub, { provider, remote, sentry }): Promise<{ token: string }> {
  /** Words are split at spaces, except between single quotes. */
  const run = (line: string, input?: string) =>
    hub.json(
      [...line.matchAll(/'([^']*)'|\S+/g)].map(([plain, quoted]) => quoted ?? plain),
      input && `${input}\n`,
    );
  const put = (name: string, content: string | Buffer) => {
    mkdirSync(dirname(join(hub.folder, name)), { recursive: true });
    writeFileSync(join(hub.folder, name), content);
  };

  put('inputs/notes.mcpb', await bundleOf());
  await run("get inputs/notes.mcpb --yes --set 'label=Zoë 家' --secret key", 'invented-notes-key');
  await run('registry notes');
  await run(`add locked --url ${remote.origin}/mcp`);
  const signIn = hub.spawn(['sign-in', 'locked', '--print']);
  const exited = once(signIn, 'exit');
  await fetch(/http\S+/.exec(await once(signIn.stderr, 'data'))[0]);
  await exited;
  await run(`add sentry --bundled sentry --set url=${sentry.url} --set organization=acme --secret token`, SENTRY_TOKEN);
  await run('call sentry_get_sentry_session_stats --project shop');
  put('.cursor/mcp.json', JSON.stringify(CURSOR, null, 2));
  await run('import cursor --remove --yes');
  for (const id of ['locked', 'sentry', 'diary']) await run(`disable ${id}`);

  await run('pair dyson --simulated --name Hall');
  await run('pair niryo --simulated --name Bench --set timeScale=1000000');
  await run('call dyson_set_speed --speed 3');
  await run('call dyson_increase_speed --idempotency_key once');
  await run('call dyson_get_air_quality');
  await run("call dyson_save_preset --name 'Quiet night' --speed 2 --night_mode true");
  await run('call robot_add_object_name2object_labels --object_name screwdriver');
  await run('call dyson_get_status --save status');
  await run('expect status --contains Hall');
  await hub.run(['call', 'dyson_apply_preset', '--name', 'Unknown']);
  await hub.api.shell.remember.mutate({ line: 'dyson_get_status' });

  put('inputs/bedtime.yaml', WORKFLOW);
  await run('save-workflow inputs/bedtime.yaml');
  await run("schedule workflow_bedtime --speed 1 --cron '30 22 29 2 *'");
  await run('schedule dyson_turn_off --at 2099-01-01T07:00:00Z');
  await run("trigger dyson_set_speed --speed 9 --when 'pm25 > 900 AND humidity < 1' --cooldown 1h");

  await run('roles --add guest');
  await run('access script --role guest --search-mode');
  await run("permit dyson_set_speed block --when 'speed > 9' --role guest");
  await run("note dyson_turn_on 'Close the window first.'");
  await run('mask locked_* --field salary --find email');
  await run('limit robot_* 100 1m');
  await run('cache sentry_* 30s');
  await run('once locked_* 10s');
  await run('cap sentry_* 20kb');
  await run("tune dyson_turn_on --name air_on --description 'Clean the air.'");
  await run('disable-tool dyson_set_sleep_timer');
  await run('theme dark');

  await run(`add-provider groq --url ${provider.url} --model small --secret key`, 'invented-provider-key');
  await run("chat-defaults --system 'Be brief.'");
  provider.play(
    { text: 'Looking.', calls: [{ name: 'dyson_list_presets', arguments: {} }] },
    { text: 'You have one.' },
  );
  await run("chat 'Which presets have I?'");
  await run('metrics-token');
  await run(`traces ${provider.url} --secret x-key`, 'invented-collector-key');
  return { token: (await hub.run(['token', 'script', '--calls-per-minute', '60'])).stdout.trim() };
}
