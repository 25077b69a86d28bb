import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { atStart, range, total } from "../examples.js";
import { cod, north, RESIDENT, run, WEIGHT, YEARS } from "../two-regions.js";

const halfLogTwoPi = Math.log(2 * Math.PI) / 2;

test.each([
  ["no gaps", [], []],
  ["equal gaps", [2000, 2001], [2000, 2001]],
  ["different gaps", [1995], [2000, 2010]],
])("indices with %s are compared with their own years", (_, spring, autumn) => {
  const gaps = { spring, autumn };
  const data = (name) => ({
    year: range(1985, 2024).filter((year) => !gaps[name].includes(year)),
    value: 5000,
    sd: 0.5,
  });
  const { indices, likelihood } = atStart("basic", {
    "indices.spring.data": data("spring"),
    "indices.autumn.data": data("autumn"),
  });
  for (const name of ["spring", "autumn"]) {
    const terms = data(name).year.map(
      (year) => halfLogTwoPi + Math.log(0.5) + 2 * Math.log(5000 / indices[name].predictedIndex[year - 1985]) ** 2,
    );
    expectClose(likelihood[`indices.${name}.index`], total(terms));
  }
});

test("an index of some ages counts only those", () => {
  const changes = {
    "indices.spring.ages": [2, 3],
    "indices.spring.time": 0,
    "selectivity.spring": { form: "age-specific", value: 1, estimate: false },
  };
  const { indices, stocks } = atStart("basic", changes);
  expectClose(
    indices.spring.predictedIndex,
    stocks.groundfish.numbersAtAge.groundfish.map((n) => 0.3 * (n[1] + n[2])),
  );
});

test("observed weights are lognormal about those of their own age", () => {
  const weight = YEARS.map(() => WEIGHT);
  const data = weight.map((row, y) => row.map((w, a) => (y === 3 && a === 2 ? 2 * w : w)));
  const of = (observed) =>
    run(
      0,
      RESIDENT,
      { ages: [2, 5] },
      cod({ weight: { model: "by-age", value: WEIGHT, estimate: false } }),
      north({ sizeTime: 0, observedWeight: { data: observed, cv: 0.2 } }),
    ).terms["fleets.north.observedWeight"];
  expectClose(of(data) - of(weight), Math.LN2 ** 2 / 2 / Math.log(1.04));
});
