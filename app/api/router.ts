import type { Parts } from './context.ts';
import { approvalsRouter, rulesRouter } from './routers/access.ts';
import { assistantRouter, providersRouter } from './routers/assistant.ts';
import { automationRouter } from './routers/automation.ts';
import { callsRouter } from './routers/calls.ts';
import { catalogueRouter } from './routers/catalogue.ts';
import { checksRouter } from './routers/checks.ts';
import { clientsRouter, tokensRouter } from './routers/clients.ts';
import { devicesRouter } from './routers/devices.ts';
import { hubRouter } from './routers/hub.ts';
import { importsRouter } from './routers/imports.ts';
import { inspectorRouter } from './routers/inspector.ts';
import { monitoringRouter } from './routers/monitoring.ts';
import { reportsRouter } from './routers/reports.ts';
import { serversRouter } from './routers/servers.ts';
import { shellRouter } from './routers/shell.ts';
import { toolsRouter } from './routers/tools.ts';
import { workflowsRouter } from './routers/workflows.ts';
import { createCallerFactory, router } from './trpc.ts';

/** The one API of the window, the tray and the CLI. */
export const apiRouter = router({
  hub: hubRouter,
  servers: serversRouter,
  catalogue: catalogueRouter,
  tools: toolsRouter,
  rules: rulesRouter,
  approvals: approvalsRouter,
  devices: devicesRouter,
  automation: automationRouter,
  workflows: workflowsRouter,
  calls: callsRouter,
  reports: reportsRouter,
  monitoring: monitoringRouter,
  inspector: inspectorRouter,
  checks: checksRouter,
  shell: shellRouter,
  clients: clientsRouter,
  imports: importsRouter,
  tokens: tokensRouter,
  assistant: assistantRouter,
  providers: providersRouter,
});

export type ApiRouter = typeof apiRouter;
export type Api = ReturnType<ApiRouter['createCaller']>;

export function createApi(parts: Parts): Api {
  return createCallerFactory(apiRouter)({ ...parts, actor: 'tray' });
}
