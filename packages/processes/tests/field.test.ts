import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { test } from "vitest";
import { autoregressive, exchangeable, fill, threeWay } from "../src/index.js";

const inner = (x, y) => x.reduce((total, each, k) => total + each * y[k], 0);

/** A field is linear in its innovations, so its covariance follows from its response to each. */
function covariance(field, rows) {
  const cells = Array.from({ length: rows * field.columns }, (_, k) => k);
  const responses = cells.map((pulse) =>
    fill(field, rows, ({ mean, sd }, y, k) => mean + (y * field.columns + k === pulse ? sd : 0)).flat(),
  );
  const loadings = cells.map((cell) => responses.map((response) => response[cell]));
  return loadings.map((a) => loadings.map((b) => inner(a, b)));
}

test("a two-way AR1 field has the separable covariance", () => {
  const rho = between(-0.95, 0.95);
  forAll(fc.tuple(rho, rho, fc.array(between(0.1, 2), { minLength: 3, maxLength: 3 })), ([year, column, sd]) => {
    const tau = sd.map((each) => each / Math.sqrt((1 - year ** 2) * (1 - column ** 2)));
    const cells = [0, 1, 2, 3].flatMap((y) => [0, 1, 2].map((k) => [y, k]));
    const expected = cells.map(([y, k]) =>
      cells.map(([z, l]) => tau[k] * tau[l] * year ** Math.abs(y - z) * column ** Math.abs(k - l)),
    );
    const field = autoregressive(sd, { year, column });
    expectClose(covariance(field, 4), expected);
    expectClose(field.marginalSd(1), tau[1]);
  });
});

test("the variance of a random walk grows by its step's each year", () => {
  const years = [1, 2, 3, 4];
  expectClose(
    covariance(autoregressive([0.5], { year: "random-walk" }), 4),
    years.map((s) => years.map((t) => 0.25 * Math.min(s, t))),
  );
});

test("the three-way field passes a deviation on along years, ages and cohorts", () => {
  const field = threeWay([1, 1], { year: 0.5, age: 0.2, cohort: 0.3 });
  const response = fill(field, 2, ({ mean }, y, k) => mean + (y + k === 0 ? 1 : 0));
  expectClose(response, [
    [1, 0.2],
    [0.5, 0.5 * 0.2 + 0.2 * 0.5 + 0.3],
  ]);
});

test("an exchangeable field has one correlation within each row, and none between rows", () => {
  const sd = [0.5, 1, 2];
  const cells = [0, 1].flatMap((y) => [0, 1, 2].map((k) => [y, k]));
  forAll(between(-0.45, 0.95), (rho) =>
    expectClose(
      covariance(exchangeable(sd, rho), 2),
      cells.map(([y, k]) => cells.map(([z, l]) => (y === z ? sd[k] * sd[l] * (k === l ? 1 : rho) : 0))),
    ),
  );
});
