import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { api } from '../../hub/api.ts';
import { useHub } from '../../hub/store.ts';
import { orToast } from '../../hub/use-action.ts';
import { Button, buttonClass } from '../../ui/button.tsx';
import { shorten } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';

/** Why clients are not offered a tool, if they are not, and what would change that. */
export function NotOffered({ tool: { name, server, enabled, withheld, review } }: { tool: ToolView }): ReactNode {
  const isServerOff = useHub(({ servers }) => servers.some((each) => each.id === server && !each.enabled));

  if (review) {
    const link = (
      <Link href="/tools/review" className={buttonClass({ size: 'sm' })}>
        Review
      </Link>
    );
    const meanwhile =
      review === 'new'
        ? 'Its server added it after you added the server.'
        : 'Clients still see the text that you accepted.';
    if (withheld || (enabled && !isServerOff))
      return (
        <Notice
          tone={withheld ? 'warning' : 'neutral'}
          title={withheld ? 'Withheld until you accept it' : `This tool ${review === 'new' ? 'is new' : 'has changed'}`}
          action={link}
        >
          {withheld ?? meanwhile}
        </Notice>
      );
  }
  if (withheld) {
    return (
      <Notice tone="warning" title="Withheld from all clients">
        {shorten(withheld, 1000)} Only the server’s author can correct this.
      </Notice>
    );
  }
  if (isServerOff) {
    const link = (
      <Link href="/servers" className={buttonClass({ size: 'sm' })}>
        Go to servers
      </Link>
    );
    return <Notice action={link}>Its server is switched off, so calls are refused.</Notice>;
  }
  const button = (
    <Button size="sm" onClick={() => orToast(api.tools.switch.mutate({ names: [name], enabled: true }))}>
      Switch on
    </Button>
  );
  return !enabled && <Notice action={button}>This tool is switched off, so calls are refused.</Notice>;
}
