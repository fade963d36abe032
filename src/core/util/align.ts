/** Pairing two sequences in order, by a score. */

/** How far an alignment may stray beyond the difference in length. */
const SLACK = 12;
/** How many pairs may be scored for each item, and how many more in all, which spares short lists any bound. */
const SCORES_PER_ITEM = 16;
const FREE_SCORES = 20_000;

/**
 * The pairs of indexes, in order, with the best total score. A score of 0 forbids a pair. Only a band
 * around the diagonal is searched, and if that would be too wide, items are paired by position.
 */
export function align(
  rows: number,
  columns: number,
  score: (row: number, column: number) => number,
): [number, number][] {
  const below = Math.max(0, rows - columns) + SLACK;
  const width = Math.abs(rows - columns) + 2 * SLACK + 1;
  const pairs: [number, number][] = [];
  const span = Math.min(width, columns);
  if (rows * span > FREE_SCORES + SCORES_PER_ITEM * (rows + columns)) {
    for (let i = 0; i < rows && i < columns; i++) if (score(i, i) > 0) pairs.push([i, i]);
    return pairs;
  }
  const first = (row: number): number => Math.max(0, row - below);
  /** The best total for what is left from a row and column on. */
  const totals = new Float64Array(rows * span);
  const isInBand = (row: number, column: number): boolean =>
    row < rows && column < columns && column >= first(row) && column < first(row) + span;
  const total = (row: number, column: number): number =>
    isInBand(row, column) ? totals[row * span + column - first(row)] : 0;
  for (let row = rows - 1; row >= 0; row--) {
    for (let column = Math.min(columns, first(row) + span) - 1; column >= first(row); column--) {
      const paired = score(row, column) + total(row + 1, column + 1);
      totals[row * span + column - first(row)] = Math.max(
        paired,
        total(row + 1, column),
        total(row, column + 1),
      );
    }
  }
  for (let row = 0, column = 0; total(row, column) > 0; ) {
    const gain = score(row, column);
    if (gain > 0 && total(row, column) === gain + total(row + 1, column + 1)) pairs.push([row++, column++]);
    else if (total(row, column) === total(row + 1, column)) row++;
    else column++;
  }
  return pairs;
}
