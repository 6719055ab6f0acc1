import { type RefCallback, useCallback } from 'react';
import { create } from 'zustand';

/** The id of the approval that a screen is showing itself, which the dock then leaves out. */
export const useShownInPlace = create<{ id?: string }>(() => ({}));

/** For the element that shows an approval. The dock takes it back while it is scrolled out of sight. */
export function useInPlace(id: string): RefCallback<HTMLElement> {
  return useCallback(
    (element) => {
      if (!element) return;
      useShownInPlace.setState({ id });
      const observer = new IntersectionObserver((changes) =>
        useShownInPlace.setState({ id: changes.at(-1)?.isIntersecting ? id : undefined }),
      );
      observer.observe(element);
      return () => {
        observer.disconnect();
        useShownInPlace.setState({ id: undefined });
      };
    },
    [id],
  );
}
