import type { Tool as ToolListing } from '@modelcontextprotocol/server';
import { Failure } from '../kit/failure.ts';
import { HttpClient } from '../kit/http/client.ts';
import { HttpFailure } from '../kit/http/failures.ts';
import { resultOf } from '../kit/results.ts';
import { shortened } from '../kit/shortened.ts';
import { jsonSchema, type Tool } from '../kit/tool.ts';
import { credentialsOf, withoutSecrets } from './credentials.ts';
import type { Endpoint } from './document/endpoint.ts';
import { isReading } from './document/operations.ts';
import { type Json, stringOf } from './json.ts';
import type { Settings } from './manifest.ts';
import { argumentChecker } from './request/check.ts';
import { requestOf } from './request/request.ts';
import { Result, readReply } from './result.ts';

const LONGEST_DESCRIPTION = 1500;
const NOT_MODIFIED = 304;
const outputSchema = jsonSchema(Result);

export interface Api {
  /** The only one that is called. */
  origin: string;
  settings: Settings;
}

export function operationTool(endpoint: Endpoint, base: URL, inputSchema: Json): Tool<Api> {
  const { name, method, definition } = endpoint;
  const readOnlyHint = isReading(endpoint);
  const idempotentHint = method !== 'POST' && method !== 'PATCH';
  const check = argumentChecker(inputSchema);
  return {
    listing: {
      name,
      title: shortened(stringOf(definition.summary).replace(/\s+/g, ' ').trim(), 100) || `${method} ${endpoint.path}`,
      description: describe(endpoint),
      inputSchema: inputSchema as ToolListing['inputSchema'],
      outputSchema,
      // A POST may as well cancel or send as add, so it is not called harmless.
      annotations: { readOnlyHint, idempotentHint, destructiveHint: !readOnlyHint, openWorldHint: true },
    },
    call: (args, context) =>
      resultOf({ name, isIdempotent: idempotentHint }, context, async ({ signal, attach }) => {
        const { origin, settings } = context;
        if (base.origin !== origin) throw otherHost(base);
        const timeoutMs = settings.timeout_seconds * 1000;
        const request = { ...(await requestOf(endpoint, check(args, settings.check_body))), signal, timeoutMs };
        const client = clientOf(base, settings, request.headers?.cookie);
        try {
          return withoutSecrets(readReply(await client.send(request), { endpoint, client, request, attach }), settings);
        } catch (error) {
          if (!(error instanceof HttpFailure) || error.status !== NOT_MODIFIED) throw error;
          return { status: NOT_MODIFIED, body: null, note: 'It has not changed.' };
        }
      }),
  };
}

function clientOf(base: URL, settings: Settings, cookies: string | undefined): HttpClient {
  return new HttpClient({
    service: `The API at ${base.host}`,
    baseUrl: base.href,
    credentials: credentialsOf(settings, cookies),
    trust: settings,
    followElsewhere: true,
    advice: { NOT_FOUND: "Check the arguments, and that base_url in this server's settings has the API's whole path." },
  });
}

function describe({ definition, method, path }: Endpoint): string {
  const texts = new Set([definition.summary, definition.description].map((text) => stringOf(text).trim()));
  const about = shortened([...texts].filter(Boolean).join('\n\n'), LONGEST_DESCRIPTION);
  return [definition.deprecated === true && 'Deprecated.', about, `${method} ${path}`].filter(Boolean).join('\n\n');
}

function otherHost({ origin }: URL): Failure {
  return new Failure({
    code: 'OTHER_HOST',
    reason: `The document puts this operation on ${origin}, which is not the configured host. Nothing was sent.`,
    nextStep: `The user can add the document a second time, with ${origin} as its base_url.`,
    retrySafe: true,
  });
}
