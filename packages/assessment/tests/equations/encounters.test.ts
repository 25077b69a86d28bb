import { expect, test } from "vitest";
import { predictedIndex } from "../../src/population.js";
import { total } from "../examples.js";
import { expectSame, north, run, STOCK, WEIGHT, YEARS } from "../two-regions.js";

const year = YEARS.filter((each) => each !== 2004);
const observed = { year, value: 100, cv: 0.2 };
const measuring = (measures) => ({
  indices: { other: { region: "north", time: 0, data: observed, catchability: 1, measures } },
});
const closed = north({ closed: [[2004, 2004]], catch: observed, ageComposition: null });

test("exploitable biomass is that of the index's own region and fleets, and none where nothing is fished", () => {
  const { presence: _presence, movement: _movement, ...resident } = STOCK;
  const { population, numbers } = run(
    1,
    closed,
    { selectivity: { net: { form: "age-specific", value: [0, 0.5, 1, 1], estimate: false } } },
    { stocks: { cod: { presence: null, movement: null }, hake: { ...resident, region: "south" } } },
    measuring("exploitable-biomass"),
  );
  const [f] = population.conditions[2].stocks[0].fishing;
  const expected = total(f.map((rate, a) => rate * numbers[2][a][0] * WEIGHT[a])) / total(f);
  expectSame(predictedIndex(population.indices[1], 2), expected);
  expect(predictedIndex(population.indices[1], 3)).toBe(0);
});
