import { setFlagsFromString } from 'node:v8';

/**
 * Left alone, V8 lets a busy process hold 150 MB of garbage on a machine with memory to spare.
 * Call it once the process has started: changing a flag makes V8 distrust its cached code.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1 --heap-growing-percent=50');
}
