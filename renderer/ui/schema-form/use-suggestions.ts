import { useEffect, useEffectEvent, useState } from 'react';
import { useForm } from './form-context.ts';

export function useSuggestions(name: string, text: string, wanted: boolean): readonly string[] {
  const { suggest } = useForm();
  const [suggestions, setSuggestions] = useState<readonly string[]>([]);
  const ask = useEffectEvent(async (typed: string) => (await suggest?.(name, typed)) ?? []);
  const active = wanted && suggest !== undefined;

  useEffect(() => {
    if (!active) return;
    let current = true;
    const timer = setTimeout(async () => {
      // Completion is a convenience: when it fails, typing goes on without it.
      const found = await ask(text).catch(() => []);
      if (current) setSuggestions([...new Set(found)].slice(0, 100));
    }, 150);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [active, text]);

  return suggestions;
}
