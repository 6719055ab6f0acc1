import { LibraryBig } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { buttonClass } from '../../ui/button.tsx';

export function CatalogueLink({ label = 'Browse catalogue' }: { label?: string }): ReactNode {
  return (
    <Link href="/catalogue" className={buttonClass()}>
      <LibraryBig />
      {label}
    </Link>
  );
}
