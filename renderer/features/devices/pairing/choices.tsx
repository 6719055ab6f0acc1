import { ChevronRight } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import type { Option } from '../../../../app/devices/pairing/stage.ts';

export function Choices({ options, onChoose }: { options: Option[]; onChoose(value: string): void }): ReactNode {
  const id = useId();
  return (
    <div className="flex flex-col gap-2">
      {options.map(({ value, title, description, disabled }, index) => (
        <div
          key={value}
          className="relative flex items-center gap-3 rounded-lg border bg-raised px-3.5 py-2.5 has-[:enabled:hover]:border-control has-disabled:bg-sunken"
        >
          <div className="wrap-anywhere flex min-w-0 flex-1 flex-col items-start">
            <button
              type="button"
              aria-describedby={`${id}-${index}`}
              disabled={disabled}
              // The second half of a double click would land on the next step.
              onClick={({ detail }) => detail < 2 && onChoose(value)}
              className="text-left font-medium outline-none after:absolute after:-inset-px after:rounded-lg after:outline-accent focus-visible:after:outline-2 disabled:text-muted"
            >
              {title}
            </button>
            <p id={`${id}-${index}`} className="text-muted text-xs">
              {description}
            </p>
          </div>
          {!disabled && <ChevronRight className="text-muted" />}
        </div>
      ))}
    </div>
  );
}
