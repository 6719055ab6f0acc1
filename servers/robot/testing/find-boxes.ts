import { decode } from 'jpeg-js';
import type { PixelBox } from '../vision/outlines.ts';

const COLOURS = [
  ['red square', 214, 48, 44],
  ['green square', 44, 164, 74],
  ['blue circle', 44, 92, 214],
  ['pencil', 240, 200, 30],
  ['tray', 150, 70, 190],
] as const;

type Found = { label: string; box: PixelBox }[];

const known = new Map<string, Found>();

/** Stands in for a model or a detector: it knows the simulated objects by their colours, and sees only the pixels. */
export function findBoxes(base64: string): Found {
  const found = known.get(base64) ?? search(base64);
  known.set(base64, found);
  return found;
}

function search(base64: string): Found {
  const { data, width } = decode(Buffer.from(base64, 'base64'), { useTArray: true });
  return COLOURS.flatMap(([label, red, green, blue]) => {
    const box = { x_min: Infinity, y_min: Infinity, x_max: 0, y_max: 0 };
    for (let at = 0; at < data.length; at += 4) {
      const off =
        Math.abs((data[at] ?? 0) - red) + Math.abs((data[at + 1] ?? 0) - green) + Math.abs((data[at + 2] ?? 0) - blue);
      if (off > 60) continue;
      const [x, y] = [(at / 4) % width, Math.floor(at / 4 / width)];
      [box.x_min, box.x_max] = [Math.min(box.x_min, x), Math.max(box.x_max, x + 1)];
      [box.y_min, box.y_max] = [Math.min(box.y_min, y), Math.max(box.y_max, y + 1)];
    }
    return box.x_max > 0 ? [{ label, box }] : [];
  });
}
