import type { ReactNode } from 'react';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { ClientRow } from './client-row.tsx';
import { useClientsStore } from './store.ts';

export function ClientRows({ lastCalls }: { lastCalls: Map<string, string> | undefined }): ReactNode {
  const { clients, problem } = useClientsStore();
  return (
    <div className="divide-y">
      {!clients && <ProblemNotice problem={problem} />}
      {clients?.map((client) => (
        <ClientRow key={client.id} client={client} lastCallAt={lastCalls?.get(client.id)} />
      ))}
    </div>
  );
}
