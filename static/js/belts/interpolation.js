// Reading between a table's rows. Nothing is ever extrapolated.

/**
 * The one or two rows around x, each with its weight; none outside the table.
 * @param {number[]} xs
 * @param {number} x
 * @returns {[number, number][]}
 */
export function neighbors(xs, x) {
  const after = xs.findIndex((each) => each >= x - 1e-9);
  if (xs[after] <= x + 1e-9) return [[after, 1]];
  if (after <= 0) return [];
  const share = (x - xs[after - 1]) / (xs[after] - xs[after - 1]);
  return [
    [after - 1, 1 - share],
    [after, share],
  ];
}

/**
 * A column's value where the first column is x, passing over blank cells.
 * @param {Rows} rows
 * @param {number} x
 */
export function interpolate(rows, x, column = 1) {
  const filled = rows.filter((row) => row[column] !== null);
  const xs = filled.map(([first]) => first);
  const around = neighbors(xs, x);
  if (!around.length) return undefined;
  return around.reduce((sum, [at, weight]) => sum + Number(filled[at][column]) * weight, 0);
}
