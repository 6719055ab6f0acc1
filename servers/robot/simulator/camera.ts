import { encode } from 'jpeg-js';
import { AREA, type Thing } from './table.ts';

const [WIDTH, HEIGHT] = [640, 480];
const [FX, FY, CX, CY] = [508, 506, 333, 243];
/** The camera stands here above the table, and leans forward, so that the workspace is no rectangle in its frames. */
const EYE = { x: 0.17, z: 0.33, lean: 0.26 };

const PAINT = {
  RED: [214, 48, 44],
  GREEN: [44, 164, 74],
  BLUE: [44, 92, 214],
  YELLOW: [240, 200, 30],
  PURPLE: [150, 70, 190],
  hollow: [196, 150, 222],
  eraser: [240, 150, 170],
  lead: [70, 80, 90],
  mat: [232, 232, 228],
  wood: [150, 132, 112],
  marker: [24, 24, 24],
} as const;

const CORNERS = [
  [AREA.far, AREA.left],
  [AREA.far, AREA.right],
  [AREA.near, AREA.right],
  [AREA.near, AREA.left],
] as const;

/** Draws the simulated table from above. A Niryo's lens has barrel distortion. */
export class Camera {
  readonly #k1: number;
  #last: { scene: string; jpeg: Buffer } | undefined;

  constructor(kind: 'niryo' | 'widowx') {
    this.#k1 = kind === 'niryo' ? -0.2 : 0;
  }

  get intrinsics(): [number[], number[]] {
    return [
      [FX, 0, CX, 0, FY, CY, 0, 0, 1],
      [this.#k1, 0, 0, 0, 0],
    ];
  }

  /** Where a person would click the workspace's corners. */
  get corners(): [number, number][] {
    return CORNERS.map(([x, y]) => {
      const [ahead, { z, lean }] = [x - EYE.x, EYE];
      const depth = ahead * Math.sin(lean) + z * Math.cos(lean);
      const [a, b] = [-y / depth, (z * Math.sin(lean) - ahead * Math.cos(lean)) / depth];
      const bend = 1 + this.#k1 * (a * a + b * b);
      return [Math.round(CX + FX * a * bend), Math.round(CY + FY * b * bend)];
    });
  }

  /** Without `things`, the camera faces away from the workspace. */
  shoot(things?: readonly Thing[]): Buffer {
    const scene = JSON.stringify(things ?? null);
    if (this.#last?.scene === scene) return this.#last.jpeg;
    const topFirst = things?.toSorted((one, other) => other.z - one.z);
    const data = Buffer.alloc(WIDTH * HEIGHT * 4);
    for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
      const paint = PAINT[topFirst ? this.#paintAt(pixel % WIDTH, Math.floor(pixel / WIDTH), topFirst) : 'wood'];
      data[pixel * 4] = paint[0];
      data[pixel * 4 + 1] = paint[1];
      data[pixel * 4 + 2] = paint[2];
    }
    this.#last = { scene, jpeg: encode({ data, width: WIDTH, height: HEIGHT }, 85).data };
    return this.#last.jpeg;
  }

  #paintAt(column: number, row: number, things: readonly Thing[]): keyof typeof PAINT {
    const bentA = (column + 0.5 - CX) / FX;
    const bentB = (row + 0.5 - CY) / FY;
    let bend = 1;
    for (let round = 0; round < 4; round++) bend = 1 + (this.#k1 * (bentA * bentA + bentB * bentB)) / (bend * bend);
    const reach = EYE.z / (Math.cos(EYE.lean) + (bentB / bend) * Math.sin(EYE.lean));
    const x = EYE.x + reach * (Math.sin(EYE.lean) - (bentB / bend) * Math.cos(EYE.lean));
    const y = (-reach * bentA) / bend;
    for (const thing of things) {
      const paint = paintOn(thing, x - thing.x, y - thing.y);
      if (paint) return paint;
    }
    const inX = Math.min(AREA.far - x, x - AREA.near);
    const inY = Math.min(AREA.left - y, y - AREA.right);
    if (inX * inX + inY * inY < 0.005 ** 2) return 'marker';
    return inX > 0 && inY > 0 ? 'mat' : 'wood';
  }
}

/** The pencil and the tray have enough detail for a model to name them. */
function paintOn(
  { name, shape, colour, sides: [a, b], yaw }: Thing,
  dx: number,
  dy: number,
): keyof typeof PAINT | false {
  if (Math.abs(dx) + Math.abs(dy) > a + b) return false;
  if (shape === 'CIRCLE') return Math.hypot(dx, dy) < a / 2 && colour;
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  const [along, across] = [dx * cos + dy * sin, dy * cos - dx * sin];
  const fromEdge = Math.min(a / 2 - Math.abs(along), b / 2 - Math.abs(across));
  if (fromEdge < 0) return false;
  if (name === 'tray') return fromEdge > 0.005 ? 'hollow' : colour;
  if (name !== 'pencil') return colour;
  const [fromPoint, offAxis] = a > b ? [a / 2 - along, Math.abs(across)] : [b / 2 - across, Math.abs(along)];
  if (offAxis > 0.0015 + fromPoint / 4) return false;
  return fromPoint < 0.005 ? 'lead' : fromPoint > Math.max(a, b) - 0.008 ? 'eraser' : colour;
}
