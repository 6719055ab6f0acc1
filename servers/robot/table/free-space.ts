import { type Box, boxAround, overlaps, type Point } from '../geometry/plane.ts';
import { pointAt, type Quad, sizeOf, type Workspace } from './workspace.ts';

const CELLS = 100;

export interface FreeSpace {
  areaM2: number;
  widthM: number;
  heightM: number;
  centre: Point;
  corners: Quad;
}

/** The largest rectangle of grid cells that no box touches. The first found wins a tie. */
export function largestFreeSpace(workspace: Workspace, boxes: readonly Box[]): FreeSpace | undefined {
  const at = (row: number, column: number): Point => pointAt(workspace, column / CELLS, row / CELLS);
  const cell = boxAround([at(0, 0), at(0, 1), at(1, 1), at(1, 0)]);
  /** For each column, how many free cells end at this row. */
  const runs = new Array<number>(CELLS).fill(0);
  let best = { top: 0, left: 0, rows: 0, columns: 0 };
  for (let row = 0; row < CELLS; row++) {
    const [first, last] = [at(row + 0.5, 0.5), at(row + 0.5, CELLS - 0.5)];
    const strip = boxAround([at(row, 0), at(row, CELLS), at(row + 1, CELLS), at(row + 1, 0)]);
    const near = boxes.filter((box) => overlaps(box, strip, cell.width + cell.height));
    const here = { ...cell };
    const meets = (box: Box): boolean => overlaps(box, here, -1e-9);
    for (let column = 0; column < CELLS; column++) {
      here.x = first.x + ((last.x - first.x) * column) / (CELLS - 1);
      here.y = first.y + ((last.y - first.y) * column) / (CELLS - 1);
      runs[column] = near.some(meets) ? 0 : (runs[column] ?? 0) + 1;
    }
    for (let left = 0; left < CELLS; left++) {
      // A rectangle that could grow to the left is not the largest.
      if ((runs[left - 1] ?? 0) >= (runs[left] ?? 0)) continue;
      for (let [right, rows] = [left, CELLS]; right < CELLS && rows > 0; right++) {
        rows = Math.min(rows, runs[right] ?? 0);
        const columns = right - left + 1;
        if (rows * columns > best.rows * best.columns) best = { top: row - rows + 1, left, rows, columns };
      }
    }
  }
  const { top, left, rows, columns } = best;
  if (rows === 0) return undefined;
  const { width, height } = sizeOf(workspace);
  const [widthM, heightM] = [(width * columns) / CELLS, (height * rows) / CELLS];
  const middle = (first: number, count: number): number => first + Math.floor((count - 1) / 2) + 0.5;
  return {
    areaM2: widthM * heightM,
    widthM,
    heightM,
    centre: at(middle(top, rows), middle(left, columns)),
    corners: [at(top, left), at(top, left + columns), at(top + rows, left + columns), at(top + rows, left)],
  };
}
