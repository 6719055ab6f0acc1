import { type ReactNode, useEffect, useState } from 'react';
import { cn } from './cn.ts';
import { shorten } from './format.ts';
import { changeQuery, useQueryParams } from './query-params.ts';
import { SearchInput } from './search-input.tsx';
import { Select } from './select.tsx';

const TYPING_MS = 200;
const LONGEST_SEARCH = 1000;

/** A search box whose text is `search` in the URL's query. */
export function SearchFilter({ label, className }: { label: string; className?: string }): ReactNode {
  const { search = '' } = useQueryParams();
  const [typed, setTyped] = useState<string>();

  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => {
      changeQuery({ search: typed });
      setTyped(undefined);
    }, TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  return (
    <SearchInput
      label={label}
      value={typed ?? search}
      onChange={setTyped}
      maxLength={LONGEST_SEARCH}
      className={cn('min-w-32 max-w-xs flex-1', className)}
    />
  );
}

interface SelectFilterProps {
  /** Its key in the URL's query. */
  name: string;
  label: string;
  /** The choice that filters nothing, such as "All servers". */
  all: string;
  /** Values, or values with their labels. */
  choices: readonly (string | { value: string; label: string })[];
  className?: string;
}

export function SelectFilter({ name, label, all, choices, className }: SelectFilterProps): ReactNode {
  const value = useQueryParams()[name] ?? '';
  const options = [
    { value: '', label: all },
    ...choices.map((choice) => (typeof choice === 'string' ? { value: choice, label: shorten(choice, 60) } : choice)),
  ];
  if (!options.some((option) => option.value === value)) options.push({ value, label: shorten(value, 60) });
  return (
    <Select
      aria-label={label}
      value={value}
      options={options}
      onChange={(next) => changeQuery({ [name]: next })}
      className={cn(
        'max-w-44 [&>select]:field-sizing-content',
        value && '[&>select]:border-accent [&>select]:bg-accent-soft',
        className,
      )}
    />
  );
}
