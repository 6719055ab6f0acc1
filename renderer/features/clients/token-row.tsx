import { KeyRound, TimerOff, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { TokenView } from '../../../app/gateway/tokens.ts';
import { api } from '../../hub/api.ts';
import { Badge } from '../../ui/badge.tsx';
import { ConfirmDialog } from '../../ui/confirm-dialog.tsx';
import { formatCount } from '../../ui/format.ts';
import { IconTile } from '../../ui/icon-tile.tsx';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { TimeAgo, useNow } from '../../ui/time-ago.tsx';
import { ClientActivity } from './client-activity.tsx';

const ENDINGS = {
  expire: { verb: 'Expire', effect: 'It stops working at once, and stays in the list.' },
  revoke: { verb: 'Revoke', effect: 'It stops working at once, and is deleted.' },
};

export function TokenRow({ token, lastCallAt }: { token: TokenView; lastCallAt: string | undefined }): ReactNode {
  const { id, client, createdAt, expiresAt, callsPerMinute } = token;
  const now = useNow();
  const expired = token.expired || Date.parse(expiresAt ?? '') <= now;
  const [ending, setEnding] = useState<keyof typeof ENDINGS>();
  return (
    <li className="flex items-center gap-3 py-3">
      <IconTile icon={KeyRound} tone={expired ? 'neutral' : 'accent'} />
      <div className="min-w-0 flex-1">
        <div className="flex items-center gap-2">
          <h3 className="truncate font-semibold">{client}</h3>
          <code className="text-muted text-xs">{id}</code>
          {expired && <Badge>Expired</Badge>}
        </div>
        <ClientActivity id={client} lastCallAt={lastCallAt} />
      </div>
      <div className="shrink-0 text-right text-muted text-xs/5">
        <p>
          Created <TimeAgo time={createdAt} />
        </p>
        <p>
          {callsPerMinute && `${formatCount(callsPerMinute, 'call')} a minute · `}
          {expiresAt ? (
            <>
              {expired ? 'Ended' : 'Ends'} <TimeAgo time={expiresAt} />
            </>
          ) : (
            'No end date'
          )}
        </p>
      </div>
      <Menu label={`More for token ${id} of ${client}`}>
        <MenuItem icon={TimerOff} disabled={expired} onSelect={() => setEnding('expire')}>
          Expire now
        </MenuItem>
        <MenuItem danger icon={Trash2} onSelect={() => setEnding('revoke')}>
          Revoke
        </MenuItem>
      </Menu>
      {ending && (
        <ConfirmDialog
          danger
          title={`${ENDINGS[ending].verb} this token of ${client}?`}
          description={ENDINGS[ending].effect}
          confirmLabel={ENDINGS[ending].verb}
          onConfirm={() => api.tokens[ending].mutate({ name: id })}
          onClose={() => setEnding(undefined)}
        />
      )}
    </li>
  );
}
