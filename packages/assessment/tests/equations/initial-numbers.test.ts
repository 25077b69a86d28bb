import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { normalNll, total } from "../examples.js";
import { cod, RESIDENT, run, YEARS } from "../two-regions.js";

const inNorth = ({ numbers }) => numbers[0].map(([n]) => n);

test("an equilibrium start is unfished if nothing is fished in the first year", () => {
  const closed = { closed: [[2001, 2001]], catch: { year: YEARS.slice(1), value: 100 }, ageComposition: null };
  const s = Math.exp(-0.25);
  expectClose(
    inNorth(run(0, RESIDENT, { fleets: { north: closed } })),
    [1, s, s ** 2, s ** 3 / (1 - s)].map((x) => 9000 * x),
  );
});

test("random initial numbers are an AR1 over the ages, about their mean", () => {
  const deviations = { age: "ar1", sd: 0.5, rho: { age: 0.6 } };
  const initialNumbers = { model: "random", recruitment: null, fishingMortality: null, mean: 4000, deviations };
  const found = run(1, RESIDENT, cod({ initialNumbers }));
  const x = inNorth(found).map((n) => Math.log(n / 4000));
  const expected = normalNll(x[0], 0.5 / 0.8) + total(x.slice(1).map((each, a) => normalNll(each - 0.6 * x[a], 0.5)));
  expectClose(
    [found.terms["stocks.cod.initialNumbers"], found.population.histories[0].predicted[0][0][0]],
    [expected, 4000],
  );
});

test("random initial numbers start at their mean, with any deviations that are given", () => {
  const value = [0.3, -0.2, 0.1, 0.5];
  const deviations = { age: "iid", sd: 0.5, treatment: "penalized", value };
  const initialNumbers = { model: "random", recruitment: null, fishingMortality: null, mean: 4000, deviations };
  expectClose(
    inNorth(run(0, RESIDENT, cod({ initialNumbers }))),
    value.map((x) => 4000 * Math.exp(x)),
  );
});
