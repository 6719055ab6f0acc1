import { SavedRequests } from '../activity/saved-requests.ts';
import { Assistant } from '../assistant/assistant.ts';
import { Catalogue } from '../catalogue/catalogue.ts';
import { Clients } from '../clients/clients.ts';
import { Importer } from '../clients/import/importer.ts';
import { machineFor } from '../clients/machine.ts';
import { discover } from '../devices/discover.ts';
import { Wizard } from '../devices/pairing/wizard.ts';
import { HttpEndpoint } from '../gateway/http/http-endpoint.ts';
import { launchEntry } from '../home/launcher.ts';
import { MonitoringEditor } from '../monitoring/monitoring-editor.ts';
import type { Parts, RunningParts } from './context.ts';
import type { Handlers } from './listeners.ts';
import { PageKeys } from './page-keys.ts';
import { type Api, createApi } from './router.ts';
import { handlerFor, loopbackRoutes, socketRoutes } from './routes.ts';

export interface Management extends Handlers, AsyncDisposable {
  api: Api;
}

/** Starts the API and the parts that only it uses. A hub that serves only bridges never loads this file. */
export function startManagement(running: RunningParts): Management {
  const { home, installation, settings } = running;
  const started = new AsyncDisposableStack();
  const entryFor: Parts['entryFor'] = (client) => launchEntry(home, installation, client);
  const clients = new Clients({ ...running, machineFor, entryFor });
  const parts: Parts = {
    ...running,
    entryFor,
    clients,
    importer: new Importer({ ...running, clients, machineFor }),
    catalogue: new Catalogue(running),
    monitoringEditor: new MonitoringEditor(running),
    wizard: new Wizard({ ...running, discover: () => discover(settings.current) }),
    savedRequests: new SavedRequests(home.savedRequests),
    pageKeys: new PageKeys(home.pageKeys, settings),
    assistant: new Assistant(running).on('change', () => running.feed.touch()),
  };
  started.defer(() => parts.assistant.stopAll());
  started.adopt(parts.catalogue.bundles, (bundles) => bundles.stop()).start();
  const mcp = started.adopt(new HttpEndpoint(running), (endpoint) => endpoint.stop());
  return {
    api: createApi(parts),
    socket: handlerFor(socketRoutes(parts)),
    loopback: handlerFor(loopbackRoutes(parts, mcp)),
    [Symbol.asyncDispose]: () => started.disposeAsync(),
  };
}
