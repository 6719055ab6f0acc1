import { ArrowUpRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from './cn.ts';
import { webUrl } from './web-url.ts';

interface ExternalLinkProps {
  href: string | undefined;
  className?: string;
  children?: ReactNode;
}

/** Opens in the browser. Any address but http and https shows as plain text. */
export function ExternalLink({ href, className, children = href }: ExternalLinkProps): ReactNode {
  const url = webUrl(href);
  if (!url) return <span className={className}>{children}</span>;
  return (
    <a
      href={url}
      // A server chooses the link's words, so show where it really leads.
      title={url}
      target="_blank"
      rel="noopener noreferrer"
      className={cn(
        'rounded-xs text-accent underline decoration-accent/40 underline-offset-2 hover:decoration-accent',
        className,
      )}
    >
      {children}
      <ArrowUpRight className="ml-0.5 inline size-3 align-baseline" />
    </a>
  );
}
