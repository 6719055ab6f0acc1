import type { UserError } from '../errors.ts';
import type { Call } from '../policy/stage.ts';
import type { TokenSettings } from '../settings/schema.ts';
import type { Provider } from '../upstream/provider.ts';

/** The way by which a client came in. */
export interface Entrance {
  /** One server under its own names, in place of the merged inventory. */
  only?: string;
  token?: TokenSettings;
  /** The request is a person's own click in the window. */
  byPerson?: boolean;
  logged?: Call['logged'];
  /** Hears of each server that the client's requests reach. */
  reached?(server: Provider): void;
  /** Hears why the hub refused a call or could not finish it, which the result then says only in words. */
  failed?(error: UserError): void;
}
