// Does what Electron's binary does: loads an app's main module, here against the fake. A test watches through a socket.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { registerHooks } from 'node:module';
import { dirname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { FakeElectron } from './electron.ts';
import { controlSocket, type Instruction, type Sight } from './remote.ts';

const electron = new FakeElectron();
Object.assign(globalThis, { fakeElectron: electron });
const source = `export const { ${Object.keys(electron)} } = globalThis.fakeElectron;`;
// The real package would try to download Electron.
registerHooks({
  resolve: (name, context, next) =>
    name === 'electron'
      ? { url: `data:text/javascript,${encodeURIComponent(source)}`, shortCircuit: true }
      : next(name, context),
});

function look(): Sight {
  const [tray] = electron.trays;
  const windows = electron.windows.filter(({ state }) => state !== 'closed').map(({ webContents }) => webContents.url);
  return { pid: process.pid, icon: tray?.icon, menu: tray?.menu.items ?? [], windows };
}

const socket = controlSocket(String(process.env.PATCHBAY_HOME));
rmSync(socket, { force: true });
createServer(async (request, response) => {
  const { click, fault } = (await json(request)) as Instruction;
  try {
    if (click) electron.trays[0]?.menu.click(click);
    if (fault) {
      void Promise.reject(new Error(`${fault} in a promise`));
      setImmediate(() => {
        throw new Error(`${fault} in a callback`);
      });
    }
    response.end(JSON.stringify(look()));
  } catch (error) {
    response.writeHead(400).end(String(error));
  }
}).listen(socket);

void electron.app.exited.then((code) => {
  for (const { message, detail } of electron.dialogs) console.log(`Dialog: ${message}: ${detail}`);
  process.exit(code);
});
process.on('SIGTERM', () => electron.app.quit());

const archive = join(dirname(process.execPath), 'resources', 'app.asar');
electron.app.isPackaged = existsSync(archive);
const appFolder = electron.app.isPackaged ? archive : String(process.argv[2]);
const { main } = JSON.parse(readFileSync(join(appFolder, 'package.json'), 'utf8'));
process.argv.splice(1, 1);
// Electron is not ready until the main module has been evaluated, so one that waits for it hangs.
const evaluated = import(pathToFileURL(join(appFolder, main)).href);
const becomeReady = electron.app.whenReady.bind(electron.app);
electron.app.whenReady = () => evaluated.then(becomeReady);
