import { ChevronRight } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import type { Option } from '../../../../app/devices/pairing/stage.ts';

export function Choices({ options, onChoose }: { options: Option[]; onChoose(value: string): void }): ReactNode {
  const id = useId();
  return (
    <div className="flex flex-col gap-2">
      {options.map(({ value, title, description, disabled }, index) => (
        <button
          key={value}
          type="button"
          aria-label={title}
          aria-describedby={description && `${id}-${index}`}
          disabled={disabled}
          // The second half of a double click would land on the next step.
          onClick={({ detail }) => detail < 2 && onChoose(value)}
          className="flex items-center gap-3 rounded-lg border bg-raised px-3.5 py-2.5 text-left enabled:hover:border-control disabled:opacity-60"
        >
          <span className="wrap-anywhere flex min-w-0 flex-1 flex-col">
            <span className="font-medium">{title}</span>
            <span id={`${id}-${index}`} className="text-muted text-xs">
              {description}
            </span>
          </span>
          {!disabled && <ChevronRight className="text-muted" />}
        </button>
      ))}
    </div>
  );
}
