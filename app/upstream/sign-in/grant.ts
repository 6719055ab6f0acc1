import type {
  OAuthDiscoveryState,
  StoredOAuthClientInformation,
  StoredOAuthTokens,
} from '@modelcontextprotocol/client';

/** What signing in to one server left us with. It is saved as one secret. */
export interface Grant {
  version: 1;
  /** Tokens are sent to this URL only, even if the server is edited to another. */
  serverUrl: string;
  redirectUrl: string;
  resource?: string;
  discovery?: OAuthDiscoveryState;
  client?: StoredOAuthClientInformation;
  tokens?: StoredOAuthTokens;
  /** When to get the next access token, in milliseconds since 1970. */
  refreshAt?: number;
}

export function withTokens(grant: Grant, tokens: StoredOAuthTokens): Grant {
  const lifetimeMs = tokens.expires_in === undefined ? undefined : tokens.expires_in * 1000;
  const refreshAt = lifetimeMs === undefined ? undefined : Date.now() + lifetimeMs - Math.min(60_000, lifetimeMs / 5);
  return { ...grant, tokens, refreshAt };
}
