export interface Point {
  x: number;
  y: number;
}

/** A box on the table, by its centre. As seen from above, `width` runs along Y and `height` along X. */
export interface Box extends Point {
  width: number;
  height: number;
}

export function distance(one: Point, other: Point): number {
  return Math.hypot(one.x - other.x, one.y - other.y);
}

export function turned({ x, y }: Point, angle: number): Point {
  return { x: x * Math.cos(angle) - y * Math.sin(angle), y: x * Math.sin(angle) + y * Math.cos(angle) };
}

export function squareAt({ x, y }: Point, side: number): Box {
  return { x, y, width: side, height: side };
}

export function overlaps(one: Box, other: Box, margin = 0): boolean {
  return (
    Math.abs(one.x - other.x) < (one.height + other.height) / 2 + margin &&
    Math.abs(one.y - other.y) < (one.width + other.width) / 2 + margin
  );
}

export function covers(box: Box, point: Point, margin = 0): boolean {
  return overlaps(box, squareAt(point, 0), margin);
}

export function boxAround(points: readonly Point[]): Box {
  let [minX, maxX, minY, maxY] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y } of points) {
    [minX, maxX] = [Math.min(minX, x), Math.max(maxX, x)];
    [minY, maxY] = [Math.min(minY, y), Math.max(maxY, y)];
  }
  return { x: (minX + maxX) / 2, y: (minY + maxY) / 2, width: maxY - minY, height: maxX - minX };
}

/** How far a point lies to the left of the line from `from` to `to`. */
export function leftOf(from: Point, to: Point, point: Point): number {
  return ((to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x)) / distance(from, to);
}

/** Whether pixels, whose rows count downwards, go clockwise round a convex shape. */
export function goesClockwise(pixels: readonly Point[]): boolean {
  const after = (index: number, by: number): Point => pixels[(index + by) % pixels.length] as Point;
  return pixels.every((pixel, index) => leftOf(pixel, after(index, 1), after(index, 2)) > 1);
}

export function describePoint({ x, y }: Point): string {
  return `[${x.toFixed(3)}, ${y.toFixed(3)}]`;
}
