/** Solves a small square system, whose rows end in their right-hand side. Undefined when it is singular. */
export function solveLinear(rows: readonly number[][]): number[] | undefined {
  const open = rows.map((row) => [...row]);
  const done: number[][] = [];
  for (let column = 0; column < rows.length; column++) {
    open.sort((one, other) => Math.abs(one[column] ?? 0) - Math.abs(other[column] ?? 0));
    const pivotRow = open.pop() ?? [];
    const pivot = pivotRow[column] ?? 0;
    if (!(Math.abs(pivot) > 1e-12)) return undefined;
    const unit = pivotRow.map((value) => value / pivot);
    for (const row of [...open, ...done]) {
      const factor = row[column] ?? 0;
      for (let at = column; at < row.length; at++) row[at] = (row[at] ?? 0) - factor * (unit[at] ?? 0);
    }
    done.push(unit);
  }
  return done.map((row) => row.at(-1) ?? 0);
}
