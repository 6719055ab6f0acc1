import { breaksBetween, currentSurface, readSnapshot, saveSnapshot } from './surface.ts';

const surface = await currentSurface();
const breaks = breaksBetween(readSnapshot(), surface);
if (breaks.length > 0 && !process.argv.includes('--unreleased')) {
  console.error(`${breaks.join('\n')}\n\nThese break the snapshot. If none of it was released, add --unreleased.`);
  process.exit(1);
}
saveSnapshot(surface);
