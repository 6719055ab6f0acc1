import { expect, test } from 'vitest';
import { homeAt } from './home.ts';
import { launchEntry } from './launcher.ts';

const home = homeAt('/home/some one/.patchbay');
const lastingNode = {
  command: 'C:\\Program Files\\Patchbay\\Patchbay.exe',
  args: [],
  env: { ELECTRON_RUN_AS_NODE: '1' },
};

test('an entry names the launcher in the home, and on Windows an .exe', () => {
  const args = ['connect', '--client', 'cursor'];
  expect(launchEntry(home, { lastingNode }, 'cursor', 'darwin')).toEqual({ command: home.launcher, args });
  expect(launchEntry(home, { lastingNode }, 'cursor', 'win32')).toEqual({
    ...lastingNode,
    args: [home.bridge, ...args],
  });
});
