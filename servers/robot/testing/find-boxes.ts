import { decode } from 'jpeg-js';
import type { PixelBox } from '../vision/outlines.ts';

const COLOURS: Record<string, [number, number, number][]> = {
  'red square': [[214, 48, 44]],
  'green square': [[44, 164, 74]],
  'blue circle': [[44, 92, 214]],
  pencil: [
    [240, 200, 30],
    [240, 150, 170],
    [70, 80, 90],
  ],
  tray: [[150, 70, 190]],
};

/** Fewer pixels of a colour in a row are the blurred edge of something else. */
const SHORTEST_RUN = 4;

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
  return Object.entries(COLOURS).flatMap(([label, colours]) => {
    const box = { x_min: Infinity, y_min: Infinity, x_max: 0, y_max: 0 };
    for (const [red, green, blue] of colours) {
      for (let at = 0, run = 0; at < data.length; at += 4) {
        const off =
          Math.abs((data[at] ?? 0) - red) +
          Math.abs((data[at + 1] ?? 0) - green) +
          Math.abs((data[at + 2] ?? 0) - blue);
        run = off > (colours.length > 1 ? 24 : 60) ? 0 : run + 1;
        if (run < SHORTEST_RUN) continue;
        const [x, y] = [(at / 4) % width, Math.floor(at / 4 / width)];
        [box.x_min, box.x_max] = [Math.min(box.x_min, x + 1 - run), Math.max(box.x_max, x + 1)];
        [box.y_min, box.y_max] = [Math.min(box.y_min, y), Math.max(box.y_max, y + 1)];
      }
    }
    return box.x_max > 0 ? [{ label, box }] : [];
  });
}
