import { differentiate } from "@wham-ts/autodiff";
import { Random, toNatural } from "@wham-ts/laplace";
import { expectClose } from "@wham-ts/tooling/testing";
import { describe, expect, test } from "vitest";
import { composition, compositionLikelihoods } from "../src/index.js";
import vectors from "./fixtures/compositions.json";
import { N, P } from "./sample.js";

const names = Object.keys(compositionLikelihoods);
const natural = (name, linked) =>
  Object.fromEntries(
    Object.entries(compositionLikelihoods[name].parameters).map(([key, { link }], k) => [
      key,
      toNatural(link, linked[k] ?? 0),
    ]),
  );

test.each(vectors.cases)("$likelihood agrees with R WHAM: $case", (each) => {
  const kept = [...each.predicted.keys()].filter((a) => !each.omittedAges.includes(a + 1));
  const distribution = composition(
    compositionLikelihoods[each.likelihood],
    each.predicted,
    natural(each.likelihood, each.parameters),
    kept,
  );
  expectClose(
    -distribution.logDensity({ n: each.n, amounts: each.observed }),
    each.nllCorrected ?? each.nll,
    vectors.tolerance,
  );
});

describe.each(names)("%s", (name) => {
  test.each([
    ["1e-17 where fish were seen", 1e-17, 0.1],
    ["0 where none were", 0, 0],
  ])("has a finite value and gradient with a prediction of %s", (_, predicted, observed) => {
    const density = ([first, ...rest]) =>
      composition(compositionLikelihoods[name], [first, ...rest.slice(0, 3)], natural(name, rest.slice(3))).logDensity({
        n: N,
        amounts: [observed, 0.3, 0.4, 0.2],
      });
    const at = [predicted, 0.3, 0.5, 0.2, 0.5, 0.5, 0.5];
    const { value, gradient } = differentiate(density, at);
    expect([value(at), ...gradient(at)].filter((x) => !Number.isFinite(x))).toEqual([]);
  });

  test("draws nothing at an age that is not selected", () => {
    const distribution = composition(compositionLikelihoods[name], [0, ...P], natural(name, []), [1, 2, 3, 4]);
    const random = new Random(1);
    const drawn = Array.from(
      { length: 200 },
      () => distribution.draw(random, { n: N, amounts: [1, 1, 1, 1, 1] }).amounts,
    );
    expect(drawn.filter((amounts) => amounts[0] !== 0)).toEqual([]);
    expect(drawn.some((amounts) => amounts[2] > 0)).toBe(true);
  });
});
