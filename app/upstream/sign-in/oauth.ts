import { randomUUID } from 'node:crypto';
import {
  auth,
  computeScopeUnion,
  extractWWWAuthenticateParams,
  type FetchLike,
  type OAuthClientProvider,
  OAuthError,
  refreshAuthorization,
} from '@modelcontextprotocol/client';
import { IDENTITY } from '../../identity.ts';
import { type Grant, withTokens } from './grant.ts';

// The SDK is large and only sign-in needs it, so this module is loaded on demand.

const REJECTIONS = ['invalid_grant', 'invalid_client', 'unauthorized_client', 'invalid_scope'];
const fetchFn: FetchLike = (url, init) => fetch(url, { ...init, signal: AbortSignal.timeout(20_000) });

export interface SignInRequest {
  serverUrl: string;
  redirectUrl: string;
  /** The WWW-Authenticate header of the server's last refusal. */
  challenge: string;
  earlier: Grant | undefined;
  clientId?: string;
  clientSecret?: string;
  clientMetadataUrl?: string;
  scope?: string;
}

export interface PendingSignIn {
  state: string;
  /** The page that the person must open. */
  url: URL;
  finish(callback: URLSearchParams): Promise<Grant>;
}

/** Finds the server's sign-in service, registers with it if need be, and makes the link for the browser. */
export async function beginSignIn(request: SignInRequest): Promise<PendingSignIn> {
  const { serverUrl, redirectUrl, earlier, clientId } = request;
  const asked = extractWWWAuthenticateParams(
    new Response(null, { headers: { 'www-authenticate': request.challenge } }),
  );
  // A registration is tied to its redirect address, which changes with the hub's port.
  const registered = earlier?.redirectUrl === redirectUrl ? earlier.client : undefined;
  const client = clientId ? { client_id: clientId, client_secret: request.clientSecret } : registered;
  let grant: Grant = { version: 1, serverUrl, redirectUrl, client };
  const state = randomUUID();
  let verifier = '';
  let url: URL | undefined;
  const keep = (change: Partial<Grant>): void => {
    grant = { ...grant, ...change };
  };
  const provider: OAuthClientProvider = {
    redirectUrl,
    clientMetadataUrl: request.clientMetadataUrl,
    clientMetadata: {
      client_name: IDENTITY.title,
      redirect_uris: [redirectUrl],
      grant_types: ['authorization_code', 'refresh_token'],
      response_types: ['code'],
      token_endpoint_auth_method: 'none',
    },
    sdkLogger: {},
    state: () => state,
    clientInformation: () => grant.client,
    saveClientInformation: (information) => keep({ client: information }),
    discoveryState: () => grant.discovery,
    saveDiscoveryState: (discovery) => keep({ discovery }),
    saveResourceUrl: (resource) => keep({ resource }),
    tokens: () => undefined,
    saveTokens: (tokens) => keep(withTokens(grant, tokens)),
    codeVerifier: () => verifier,
    saveCodeVerifier(value) {
      verifier = value;
    },
    redirectToAuthorization(value) {
      url = value;
    },
  };
  const stepUp = asked.error === 'insufficient_scope' ? earlier?.tokens?.scope : undefined;
  const options = {
    serverUrl,
    fetchFn,
    resourceMetadataUrl: asked.resourceMetadataUrl,
    scope: computeScopeUnion(request.scope, stepUp, asked.scope),
  };
  await auth(provider, options);
  // The secret of a client that was registered by hand must not follow the server to another service.
  const issuer = clientId && earlier?.client?.client_id === clientId ? earlier.client.issuer : undefined;
  if (issuer && issuer !== grant.client?.issuer)
    throw new Error(`it now signs in through ${grant.client?.issuer}, but its client id belongs to ${issuer}`);
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:')
    throw new Error('its sign-in page is not an http or https address');
  const requestedScope = url.searchParams.get('scope') ?? undefined;
  return {
    state,
    url,
    async finish(callback) {
      const authorizationCode = callback.get('code');
      if (!authorizationCode)
        throw new Error(`the service answered "${callback.get('error')?.slice(0, 80) ?? 'nothing'}"`);
      await auth(provider, { ...options, authorizationCode, iss: callback.get('iss') ?? undefined });
      // A service that grants what was asked need not repeat it.
      return { ...grant, tokens: grant.tokens && { ...grant.tokens, scope: grant.tokens.scope ?? requestedScope } };
    },
  };
}

/** Tokens are dropped only when the service rejects them. Any other failure throws, and they are kept. */
export async function refresh(grant: Grant): Promise<Grant> {
  const { discovery, client, tokens } = grant;
  if (!discovery || !client || !tokens?.refresh_token) return { ...grant, tokens: undefined };
  try {
    const fresh = await refreshAuthorization(discovery.authorizationServerUrl, {
      metadata: discovery.authorizationServerMetadata,
      clientInformation: client,
      refreshToken: tokens.refresh_token,
      resource: grant.resource,
      fetchFn,
    });
    return withTokens(grant, { ...fresh, scope: fresh.scope ?? tokens.scope });
  } catch (error) {
    if (!(error instanceof OAuthError) || !REJECTIONS.includes(error.code)) throw error;
    return { ...grant, tokens: undefined, client: error.code === 'invalid_grant' ? client : undefined };
  }
}
