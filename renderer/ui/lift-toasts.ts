import type { RefCallback } from 'react';

/** A ref for a strip along the window's foot, whose buttons a message in the corner would hide. Strips stack. */
export function liftToasts(height: '--dock-height' | '--composer-height'): RefCallback<HTMLElement> {
  return (strip) => {
    if (!strip) return;
    const { style } = document.documentElement;
    const observer = new ResizeObserver(() => style.setProperty(height, `${strip.offsetHeight}px`));
    observer.observe(strip);
    return () => {
      observer.disconnect();
      style.removeProperty(height);
    };
  };
}
