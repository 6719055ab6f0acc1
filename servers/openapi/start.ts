import { readSettings } from '../kit/config.ts';
import { UserError } from '../kit/errors.ts';
import type { ServerConfig } from '../kit/manifest.ts';
import type { Service } from '../kit/service.ts';
import type { Tool } from '../kit/tool.ts';
import { isKeyParameter, withKeyPlace } from './credentials.ts';
import { baseUrlOf, operationBase } from './document/base-url.ts';
import { chooseOperations } from './document/choose.ts';
import { Document, Unusable } from './document/document.ts';
import { endpointOf } from './document/endpoint.ts';
import { listOperations } from './document/operations.ts';
import { Schemas } from './document/schemas.ts';
import { Sources } from './document/sources.ts';
import { inputSchemaOf } from './input-schema.ts';
import { Settings } from './manifest.ts';
import { type Api, operationTool } from './operation-tool.ts';

export async function start(config: ServerConfig): Promise<Service<Api>> {
  const given = readSettings(Settings, config.settings);
  const document = await Document.load(new Sources(given));
  const settings = withKeyPlace(given, document);
  const base = baseUrlOf(document, settings);

  const warnings = new Set<string>();
  const tools = toolsOf(document, settings, base, (text) => warnings.add(text));
  for (const warning of warnings) console.error(warning);
  if (tools.length === 0) {
    const nextStep = "Check the document, and operations and read_only in this server's settings.";
    throw new UserError('NO_OPERATIONS', 'There is no operation to offer.', nextStep);
  }
  return { tools, dependencies: { origin: base.origin, settings } };
}

function toolsOf(document: Document, settings: Settings, base: URL, warn: (text: string) => void): Tool<Api>[] {
  return chooseOperations(listOperations(document, warn), settings).flatMap((operation) => {
    try {
      const endpoint = endpointOf(operation, document, (place, name) => isKeyParameter(settings, place, name));
      const inputSchema = inputSchemaOf(endpoint, new Schemas(document, warn));
      return operationTool(endpoint, operationBase(operation, document, base), inputSchema);
    } catch (error) {
      if (!(error instanceof Unusable)) throw error;
      warn(`${operation.name} is left out: ${error.message}.`);
      return [];
    }
  });
}
