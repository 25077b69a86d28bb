import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { atStart, normalNll, range, rowsOf, total } from "../examples.js";
import { run } from "../two-regions.js";

test("a known covariate is used as it is given", () => {
  const { indices } = atStart("stock", {
    projections: undefined,
    "covariates.temperature": { data: "temperature.csv", process: "known" },
    "indices.spring.catchability": { value: 500, effects: [{ covariate: "temperature", value: 2 }] },
  });
  expectClose(
    indices.spring.catchability,
    rowsOf("stock", "temperature.csv")
      .slice(1)
      .map(([, x]) => 1000 / (1 + Math.exp(-2 * x))),
  );
});

test("a known covariate keeps its last value after its data, and is read a lag earlier", () => {
  const covariates = { t: { data: { year: range(1999, 2008), value: range(1, 10) }, process: "known" } };
  const { state } = run(0, { covariates }).population.biology.scope;
  expect([state("t", 0, 0), state("t", 2, 0), state("t", 1, 5), state("t", 0, 20)]).toEqual([3, 1, 7, 10]);
});

test("a covariate's random walk has normal steps from its first value, and its data are normal about it", () => {
  const data = { year: range(2001, 2008), value: range(1, 8).map(Math.sin), sd: 0.3 };
  const { population, terms } = run(1, { covariates: { t: { data, process: "random-walk", sd: 0.5, initial: 0.7 } } });
  const { years, states } = population.covariates.t;
  const nll = (errors, sd) => total(errors.map((x) => normalNll(x, sd)));
  expectClose(
    [states[0], terms["covariates.t.process"], terms["covariates.t.observations"]],
    [
      0.7,
      nll(
        states.slice(1).map((x, k) => x - states[k]),
        0.5,
      ),
      nll(
        data.value.map((x, k) => x - states[2001 + k - years[0]]),
        0.3,
      ),
    ],
  );
});
