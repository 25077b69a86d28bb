// Compares a result with R WHAM's, to the tolerances in docs/agreement.md.

const EXACT = ["format", "years", "lengths", "lastYear", "converged", "fixedEffects", "randomEffects"];

/** `series` is the whole series or table that x is from, and `error` is its standard error. */
function tolerance(keys, x, series, error) {
  const [key, size] = [keys.at(-1), Math.abs(x)];
  const greatest = () => [series].flat(3).reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  if (EXACT.includes(key)) return 0;
  if (keys[0] === "start") return 2e-5 + 2e-7 * size;
  if (key === "nll" || key === "aic") return 2e-4;
  if (key === "jointNll" || keys[0] === "likelihood") return 0.02 + 1e-5 * size;
  if (key === "se") return 1e-4 * greatest() + 0.02 * size;
  if (key === "logSe") return 1e-4 + (size > 2 ? 0.3 : 0.02) * size;
  return Math.max(1e-3 * size + 1e-6 * greatest() + 1e-9, 0.01 * error);
}

/** A line for each number of `expected` that `actual` lacks or contradicts. */
export function disagreements(expected, actual, keys = []) {
  return Object.entries(expected).flatMap(([key, wanted]) => {
    const path = [...keys, key];
    if (["reference", "start.nll"].includes(path.join(".")) || key === "maxGradient") return [];
    if (wanted !== null && typeof wanted === "object" && !Array.isArray(wanted))
      return disagreements(wanted, actual?.[key], path);
    const [values, found, se, logSe] = [wanted, actual?.[key], expected.se, expected.logSe].map((each) =>
      [each].flat(3),
    );
    if (values.length !== found.length) return [`${path.join(".")} has ${found.length} values, not ${values.length}`];
    const k = values.findIndex((x, i) => {
      if (x === found[i]) return false;
      const error = key === "value" ? (se[i] ?? Math.abs(x) * (logSe[i] ?? 0)) : 0;
      return (
        typeof x !== "number" ||
        typeof found[i] !== "number" ||
        !Number.isFinite(x) ||
        !(Math.abs(found[i] - x) <= tolerance(path, x, wanted, error))
      );
    });
    return k < 0 ? [] : [`${path.join(".")}[${k}] is ${found[k]}, not ${values[k]}`];
  });
}
