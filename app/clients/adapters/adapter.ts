import type { Machine } from '../machine.ts';

export interface ClientPlaces {
  /** The config files that the client may read. Those that do not exist are created by an install. */
  configFiles: string[];
  /** Any of these shows that the app is installed. */
  app: string[];
  /** Any of these shows that it has run once. They outlive the app. */
  settings: string[];
}

/** All that is particular to one client. */
export interface ClientAdapter {
  id: string;
  name: string;
  /** The keys that lead to the map of servers. */
  serversPath: string[];
  /** The client itself rejects comments and trailing commas. */
  strictJson: boolean;
  restartHint: string;
  locate(machine: Machine): Promise<ClientPlaces>;
}
