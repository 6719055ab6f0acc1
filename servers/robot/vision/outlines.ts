import { z } from 'zod';
import { boxAround, type Point, turned } from '../geometry/plane.ts';
import { fold } from '../geometry/space.ts';
import { type Sighting, tidyLabel } from '../table/objects.ts';
import { pointAt, sizeOf, type Workspace } from '../table/workspace.ts';
import type { Size } from './straighten.ts';

export const PixelBox = z
  .object({ x_min: z.number(), y_min: z.number(), x_max: z.number(), y_max: z.number() })
  .refine(({ x_min, y_min, x_max, y_max }) => x_min < x_max && y_min < y_max, 'each minimum must be below its maximum');

export type PixelBox = z.output<typeof PixelBox>;

/** A frame that shows just this workspace. */
export interface View extends Size {
  workspace: Workspace;
}

/** Row by row, a byte a pixel, and not 0 on the object. */
export interface Mask extends Size {
  bytes: Uint8Array;
}

export function fromBox(label: string, box: PixelBox, { workspace, width, height }: View): Sighting {
  const share = (pixels: number, of: number): number => Math.min(1, Math.max(0, pixels / of));
  const [left, right] = [share(box.x_min, width), share(box.x_max, width)];
  const [top, bottom] = [share(box.y_min, height), share(box.y_max, height)];
  const size = sizeOf(workspace);
  const [far, , , near] = workspace.corners;
  return {
    label: tidyLabel(label),
    ...pointAt(workspace, (left + right) / 2, (top + bottom) / 2),
    yaw: Math.atan2(far.y - near.y, far.x - near.x),
    sides: { x: (bottom - top) * size.height, y: (right - left) * size.width },
    grip: { x: 0, y: 0 },
  };
}

/** The smallest turned rectangle round the mask's largest patch, gripped at that patch's centroid. */
export function fromMask(label: string, mask: Mask, workspace: Workspace): Sighting | undefined {
  const patch = largestPatch(mask);
  if (patch.length === 0) return undefined;
  const at = (pixel: number, right: number, down: number): Point =>
    pointAt(
      workspace,
      ((pixel % mask.width) + right) / mask.width,
      (Math.floor(pixel / mask.width) + down) / mask.height,
    );
  const isRowEnd = (pixel: number): boolean =>
    !mask.bytes[pixel - 1] || !mask.bytes[pixel + 1] || (pixel + 1) % mask.width < 2;
  const outline = patch
    .filter(isRowEnd)
    .flatMap((pixel) => [at(pixel, 0, 0), at(pixel, 1, 1), at(pixel, 0, 1), at(pixel, 1, 0)]);
  const fits = Array.from({ length: 90 }, (_, degrees) => {
    const yaw = fold((degrees * Math.PI) / 180, Math.PI / 2);
    return { yaw, box: boxAround(outline.map((point) => turned(point, -yaw))) };
  });
  const { yaw, box } = fits.reduce((best, fit) =>
    fit.box.width * fit.box.height < best.box.width * best.box.height ? fit : best,
  );
  const centre = turned(box, yaw);
  const mean = (axis: 'x' | 'y'): number =>
    patch.reduce((sum, pixel) => sum + at(pixel, 0.5, 0.5)[axis], 0) / patch.length;
  const grip = { x: mean('x') - centre.x, y: mean('y') - centre.y };
  return { label: tidyLabel(label), ...centre, yaw, sides: { x: box.height, y: box.width }, grip };
}

function largestPatch({ bytes, width }: Mask): number[] {
  const open = Uint8Array.from(bytes);
  let largest: number[] = [];
  for (let seed = 0; seed < open.length; seed++) {
    if (!open[seed]) continue;
    const patch = [seed];
    open[seed] = 0;
    for (const pixel of patch) {
      const column = pixel % width;
      for (const next of [
        pixel - width,
        pixel + width,
        column > 0 ? pixel - 1 : -1,
        column < width - 1 ? pixel + 1 : -1,
      ]) {
        if (!open[next]) continue;
        open[next] = 0;
        patch.push(next);
      }
    }
    if (patch.length > largest.length) largest = patch;
  }
  return largest;
}
