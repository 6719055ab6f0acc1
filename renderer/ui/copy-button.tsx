import { Check, Copy } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { toast } from 'sonner';
import { Button, type ButtonProps, IconButton } from './button.tsx';
import { formatError } from './format.ts';

interface CopyButtonProps extends Pick<ButtonProps, 'variant' | 'size' | 'className'> {
  /** A function puts off building a long text until it is wanted. */
  text: string | (() => string);
  label?: string;
  /** Writes the label beside the icon instead of in a tooltip. */
  showLabel?: boolean;
}

export function CopyButton({ text, label = 'Copy', showLabel, size = 'sm', ...rest }: CopyButtonProps): ReactNode {
  const [copied, setCopied] = useState(false);

  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 1500);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(typeof text === 'string' ? text : text());
      setCopied(true);
    } catch (error) {
      toast.error('Could not copy', { description: formatError(error) });
    }
  }

  const shared = { icon: copied ? Check : Copy, size, onClick: copy, ...rest };
  return (
    <>
      {showLabel ? <Button {...shared}>{label}</Button> : <IconButton label={label} {...shared} />}
      <span aria-live="polite" className="sr-only">
        {copied && 'Copied'}
      </span>
    </>
  );
}
