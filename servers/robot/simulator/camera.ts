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

/** What a lens shows of the empty table, and the point of it that each pixel sees. */
interface View {
  xs: Float64Array;
  ys: Float64Array;
  table: Buffer;
  last?: { scene: string; jpeg: Buffer };
}

/** By the distortion of the lens. */
const views = new Map<number, View>();

/** Draws the simulated table from above. A Niryo's lens has barrel distortion. */
export class Camera {
  readonly #k1: number;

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
    const view = views.get(this.#k1) ?? emptyView(this.#k1);
    views.set(this.#k1, view);
    const scene = JSON.stringify(things ?? null);
    if (view.last?.scene === scene) return view.last.jpeg;
    const data = things ? Buffer.from(view.table) : Buffer.alloc(view.table.length, Buffer.from([...PAINT.wood, 0]));
    for (const thing of things?.toSorted((one, other) => one.z - other.z) ?? []) draw(thing, view, data);
    view.last = { scene, jpeg: encode({ data, width: WIDTH, height: HEIGHT }, 85).data };
    return view.last.jpeg;
  }
}

function emptyView(k1: number): View {
  const [xs, ys] = [new Float64Array(WIDTH * HEIGHT), new Float64Array(WIDTH * HEIGHT)];
  const table = Buffer.alloc(WIDTH * HEIGHT * 4);
  const [sin, cos] = [Math.sin(EYE.lean), Math.cos(EYE.lean)];
  const { far, near, left, right } = AREA;
  for (let pixel = 0; pixel < xs.length; pixel++) {
    const bentA = ((pixel % WIDTH) + 0.5 - CX) / FX;
    const bentB = (Math.floor(pixel / WIDTH) + 0.5 - CY) / FY;
    let bend = 1;
    for (let round = 0; round < 4; round++) bend = 1 + (k1 * (bentA * bentA + bentB * bentB)) / (bend * bend);
    const reach = EYE.z / (cos + (bentB / bend) * sin);
    const x = EYE.x + reach * (sin - (bentB / bend) * cos);
    const y = (-reach * bentA) / bend;
    xs[pixel] = x;
    ys[pixel] = y;
    const inX = Math.min(far - x, x - near);
    const inY = Math.min(left - y, y - right);
    dab(table, pixel, inX * inX + inY * inY < 0.005 ** 2 ? PAINT.marker : inX > 0 && inY > 0 ? PAINT.mat : PAINT.wood);
  }
  return { xs, ys, table };
}

function draw(thing: Thing, { xs, ys }: View, data: Buffer): void {
  const { x, y, sides } = thing;
  const radius = Math.hypot(...sides) / 2;
  for (let pixel = 0; pixel < xs.length; pixel++) {
    const dx = (xs[pixel] ?? 0) - x;
    const dy = (ys[pixel] ?? 0) - y;
    const paint = dx * dx + dy * dy < radius * radius && paintOn(thing, dx, dy);
    if (paint) dab(data, pixel, PAINT[paint]);
  }
}

function dab(data: Buffer, pixel: number, paint: (typeof PAINT)[keyof typeof PAINT]): void {
  data[pixel * 4] = paint[0];
  data[pixel * 4 + 1] = paint[1];
  data[pixel * 4 + 2] = paint[2];
}

/** The pencil and the tray have enough detail for a model to name them. */
function paintOn(
  { name, shape, colour, sides: [a, b], yaw }: Thing,
  dx: number,
  dy: number,
): keyof typeof PAINT | false {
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
