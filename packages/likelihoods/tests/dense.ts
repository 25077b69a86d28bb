// Textbook formulas in plain numbers, to test the chains against.

/** The negative log density of a multivariate normal with mean 0, by Gaussian elimination. */
export function mvn(errors, covariance) {
  const rows = covariance.map((row, i) => [...row, errors[i]]);
  let total = 0;
  rows.forEach((pivot, i) => {
    total += (pivot.at(-1) ** 2 / pivot[i] + Math.log(2 * Math.PI * pivot[i])) / 2;
    for (const row of rows.slice(i + 1)) {
      const factor = row[i] / pivot[i];
      for (const j of row.keys()) row[j] -= factor * pivot[j];
    }
  });
  return total;
}

export const square = (items, cell) => items.map((a) => items.map((b) => cell(a, b)));

export const productBetween = (rho) => (a, b) => rho.slice(Math.min(a, b), Math.max(a, b)).reduce((x, y) => x * y, 1);

export function fromTriangle(size, lower) {
  const left = [...lower];
  const all = [...new Array(size).keys()];
  const factor = square(all, (a, b) => (a > b ? left.shift() : Number(a === b)));
  const product = (a, b) => factor[a].reduce((sum, x, k) => sum + x * factor[b][k], 0);
  return (a, b) => product(a, b) / Math.sqrt(product(a, a) * product(b, b));
}
