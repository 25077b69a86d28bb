import { Random } from "@wham-ts/laplace";
import { expect, test } from "vitest";
import { compositionFits } from "../src/statistics.js";

const sample = (year, n, observed, predicted, at = {}) =>
  observed.map((share, k) => ({ term: "t", year, age: k + 1, n, observed: share, predicted: predicted[k], ...at }));
const near = (x) => expect.closeTo(x, 10);
const P = [0.25, 0.5, 0.25];

test("two samples, by hand", () => {
  // The prediction has the mean 2, the variance 1/2 and Σ p(1 − p) = 5/8.
  const [fit] = compositionFits([...sample(2000, 50, [0.15, 0.5, 0.35], P), ...sample(2001, 200, [0.3, 0.5, 0.2], P)]);
  expect(fit.samples).toMatchObject([
    { observedMean: near(2.2), predictedMean: 2, se: near(0.1), standardized: near(2), effectiveN: near(31.25) },
    { observedMean: near(1.9), se: near(0.05), standardized: near(-2), effectiveN: near(125) },
  ]);
  expect(fit).toMatchObject({ meanN: near(125), effectiveN: near(50), francis: near(1 / 8), runs: { runs: 2 } });
  expect(fit.summed.map(({ observed }) => observed)).toEqual([0.27, 0.5, 0.23].map(near));
});

test("samples of 40 fish that claim to be of 200 are found out by both methods", () => {
  const random = new Random(3);
  const rows = Array.from({ length: 2000 }, (_, year) => {
    const ages = Array.from({ length: 40 }, () => Number(random.normal() > 0) + Number(random.normal() > 0));
    return sample(
      year,
      200,
      P.map((_share, a) => ages.filter((age) => age === a).length / 40),
      P,
    );
  });
  const [{ effectiveN, francis }] = compositionFits(rows.flat());
  expect(Math.abs(effectiveN / 40 - 1)).toBeLessThan(0.08);
  expect(Math.abs(francis / 0.2 - 1)).toBeLessThan(0.1);
});

test("each sex of a joint sample is scaled to 1, with its share of the fish", () => {
  const fits = compositionFits([
    ...sample(2000, 100, [0.2, 0.6], [0.25, 0.25], { sex: "female" }),
    ...sample(2000, 100, [0.2, 0], [0.4, 0.1], { sex: "male" }),
  ]);
  expect(fits).toMatchObject([
    { sex: "female", francis: null, samples: [{ n: near(80), observedMean: near(1.75), predictedMean: 1.5 }] },
    { sex: "male", samples: [{ n: near(20), observedMean: 1, predictedMean: near(1.2) }] },
  ]);
});

test("lengths go by their bins, and ages at length have a sample for each bin", () => {
  const lengths = sample(2000, 10, [0.5, 0.5], [0.5, 0.5]).map(({ age, ...row }) => ({ ...row, length: 10 * age }));
  expect(compositionFits(lengths)[0]).toMatchObject({ effectiveN: null, samples: [{ observedMean: 15 }] });
  const atLength = [10, 20].flatMap((length) => sample(2000, 10, [1, 0], [0.5, 0.5], { length }));
  expect(compositionFits(atLength)[0].samples.map(({ length }) => length)).toEqual([10, 20]);
});

test("a row without fish is passed over", () => {
  expect(compositionFits(sample(2000, 10, [0, 0], [0.5, 0.5]))).toEqual([]);
});

test("Francis's weight is of the scatter about the mean score, and samples and ages come in order", () => {
  // With 50 fish the se is 0.1, so these means of 2.4, 2.1 and 2.1 score 4, 1 and 1.
  const rows = [
    ...sample(2002, 50, [0.2, 0.5, 0.3], P).reverse(),
    ...sample(2000, 50, [0.05, 0.5, 0.45], P),
    ...sample(2001, 50, [0.2, 0.5, 0.3], P),
  ];
  const [fit] = compositionFits(rows);
  expect(fit.francis).toEqual(near(1 / 3));
  expect(fit.samples.map(({ year }) => year)).toEqual([2000, 2001, 2002]);
  expect(fit.summed).toEqual(
    [0.15, 0.5, 0.35].map((observed, k) => ({ category: k + 1, observed: near(observed), predicted: near(P[k]) })),
  );
  expect(compositionFits(rows.toReversed())[0].summed).toMatchObject([1, 2, 3].map((category) => ({ category })));
  expect(compositionFits(sample(2000, 10, [1, 0, 0], P).reverse())[0].summed[0].category).toBe(1);
});

test("the se of a mean comes from the prediction's variance, whatever the ages' spacing", () => {
  const wide = sample(2000, 9, [1, 0], [0.5, 0.5]).map((row) => ({ ...row, age: 6 * row.age }));
  expect(compositionFits(wide)[0].samples).toMatchObject([{ predictedMean: 9, se: 1, standardized: -3 }]);
});

test("a row with no prediction, or of no size, is passed over too", () => {
  expect(compositionFits([...sample(2000, 10, [1, 0], [0, 0]), ...sample(2001, 0, [1, 0], [0.5, 0.5])])).toEqual([]);
});
