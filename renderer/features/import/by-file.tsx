import type { ReactNode } from 'react';
import type { ImportedServer } from '../../../app/clients/import/import-view.ts';

interface ByFileProps {
  servers: ImportedServer[];
  row(server: ImportedServer): ReactNode;
}

/** Entries under the client and the file that each came from. */
export function ByFile({ servers, row }: ByFileProps): ReactNode {
  return [...Map.groupBy(servers, ({ client, file }) => `${client} ${file}`)].map(([key, own]) => {
    const { clientName, file } = own[0] as ImportedServer;
    return (
      <section
        key={key}
        aria-label={[clientName, file ?? 'Pasted text'].join(' ').trim()}
        className="flex flex-col gap-1.5"
      >
        {clientName && (
          <div className="flex items-baseline gap-2">
            <h3 className="shrink-0 font-semibold">{clientName}</h3>
            <code title={file ?? undefined} className="truncate text-muted text-xs">
              {file}
            </code>
          </div>
        )}
        <ul className="divide-y rounded-lg border">
          {own.map((server) => (
            <li key={server.key} className="px-3 py-2.5">
              {row(server)}
            </li>
          ))}
        </ul>
      </section>
    );
  });
}
