import { decode, encode } from 'jpeg-js';
import type { Lens } from '../arms/arm.ts';
import { refusal } from '../failures.ts';
import { solveLinear } from '../geometry/linear.ts';
import { goesClockwise, type Point } from '../geometry/plane.ts';
import type { Quad } from '../table/workspace.ts';

const QUALITY = 85;
const LARGEST_FRAME_MEGAPIXELS = 13;

export interface Size {
  width: number;
  height: number;
}

export interface Picture extends Size {
  jpeg: Buffer;
}

/** Four bytes a pixel. */
export function readJpeg(jpeg: Buffer): Size & { data: Uint8Array } {
  try {
    return decode(jpeg, { useTArray: true, maxResolutionInMP: LARGEST_FRAME_MEGAPIXELS });
  } catch {
    throw refusal(
      'BAD_FRAME',
      `The camera's frame is not a JPEG image of at most ${LARGEST_FRAME_MEGAPIXELS} megapixels.`,
      'Check the camera and its format.',
    );
  }
}

/** A simulated or stalled camera repeats its frame, which is slow to straighten. */
let last: { jpeg: Buffer; how: string; picture: Picture } | undefined;

/** The workspace as if seen from straight above, so that a pixel is a fixed share of each side. */
export function straighten(jpeg: Buffer, corners: Quad, size: Size, lens?: Lens): Picture {
  const how = JSON.stringify([corners, size, lens]);
  if (last?.how !== how || !last.jpeg.equals(jpeg)) last = { jpeg, how, picture: redraw(jpeg, corners, size, lens) };
  return last.picture;
}

function redraw(jpeg: Buffer, corners: Quad, { width, height }: Size, lens?: Lens): Picture {
  const source = readJpeg(jpeg);
  const isInside = corners.every(({ x, y }) => x <= source.width && y <= source.height);
  const project =
    isInside && goesClockwise(corners) && homography(corners.map((corner) => (lens ? unbend(corner, lens) : corner)));
  if (!project)
    throw refusal(
      'BAD_CORNERS',
      'The corners that were marked do not go clockwise round a part of this frame.',
      "Have the user mark them again on the arm's page in Patchbay.",
    );
  const pixels = new Uint32Array(source.data.buffer, source.data.byteOffset, source.width * source.height);
  const straight = new Uint32Array(width * height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const ideal = project((column + 0.5) / width, (row + 0.5) / height);
      const { x, y } = lens ? bend(ideal, lens) : ideal;
      if (x >= 0 && x < source.width)
        straight[row * width + column] = pixels[Math.floor(y) * source.width + Math.floor(x)] ?? 0;
    }
  }
  return { width, height, jpeg: encode({ width, height, data: new Uint8Array(straight.buffer) }, QUALITY).data };
}

/** The perspective that takes the unit square, clockwise from its upper left, to four points. */
function homography(points: Point[]): ((u: number, v: number) => Point) | undefined {
  const solved = solveLinear(
    points.flatMap(({ x, y }, index) => {
      const [u, v] = [index === 1 || index === 2 ? 1 : 0, index > 1 ? 1 : 0];
      return [
        [u, v, 1, 0, 0, 0, -u * x, -v * x, x],
        [0, 0, 0, u, v, 1, -u * y, -v * y, y],
      ];
    }),
  );
  if (!solved) return undefined;
  const [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0] = solved;
  return (u, v) => {
    const depth = g * u + h * v + 1;
    return { x: (a * u + b * v + c) / depth, y: (d * u + e * v + f) / depth };
  };
}

/** Where the lens puts a point of an ideal camera's frame, by the Brown-Conrady model. */
function bend(ideal: Point, { fx, fy, cx, cy, distortion: k }: Lens): Point {
  const a = (ideal.x - cx) / fx;
  const b = (ideal.y - cy) / fy;
  const r2 = a * a + b * b;
  const radial = 1 + r2 * ((k[0] ?? 0) + r2 * ((k[1] ?? 0) + r2 * (k[4] ?? 0)));
  const p1 = k[2] ?? 0;
  const p2 = k[3] ?? 0;
  return {
    x: cx + fx * (a * radial + 2 * p1 * a * b + p2 * (r2 + 2 * a * a)),
    y: cy + fy * (b * radial + 2 * p2 * a * b + p1 * (r2 + 2 * b * b)),
  };
}

function unbend(seen: Point, lens: Lens): Point {
  let ideal = seen;
  for (let round = 0; round < 30; round++) {
    const bent = bend(ideal, lens);
    ideal = { x: ideal.x + seen.x - bent.x, y: ideal.y + seen.y - bent.y };
  }
  return ideal;
}
