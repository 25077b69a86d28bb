import { resolveModel } from "@wham-ts/model";
import { expect, test } from "vitest";
import { design, YEARS } from "../../assessment/tests/small-stock.js";
import { residualsFrom } from "../src/residual-tables.js";

const covariates = { t: { data: { year: [1992, ...YEARS], value: 1, sd: 0.1 } } };
const base = { ...resolveModel(design({ covariates, indices: { "a.b": design().indices.i } })), ages: [2, 7] };
const tablesOf = (name, at, position, change) =>
  residualsFrom({ ...base, ...change }, [{ label: { name, at }, position, value: 1.5 }]);
/** So many gaps, but for the residual at one place. */
const only = (count, place, value = 1.5, gap = null) =>
  Array.from({ length: count }, (_, k) => (k === place ? value : gap));
const table = (columns, column) => only(30, 5, only(columns, column), only(columns));

test.each([
  ["fleets.f.catch", {}, 0, only(30, 5)],
  ["indices.a.b.index", {}, 0, only(30, 5)],
  ["fleets.f.ageComposition", {}, 3, table(6, 3)],
  ["fleets.f.numbersAtAge", { age: 4 }, 0, table(6, 2)],
  ["indices.i.observedWeight", { age: 7 }, 0, table(6, 5)],
  ["indices.i.ageAtLength", { length: 30 }, 1, { 2000: { 30: only(6, 1) } }],
])("a residual of %s is in its own place, with gaps in all others", (name, at, position, expected) => {
  const [group, ...rest] = name.split(".");
  const kind = rest.pop();
  expect(tablesOf(name, { year: 2000, ...at }, position)).toEqual({
    fleets: {},
    indices: {},
    [group]: { [rest.join(".")]: { [kind]: expected } },
  });
});

test.each([
  [{ from: 10, to: 50, by: 4 }, 11],
  [{ from: 0.1, to: 0.7, by: 0.1 }, 7],
  [{ from: 10, to: 50, by: 20, edges: [10, 15, 30, 50] }, 4],
])("the lengths %j have a column for each bin", (lengths, bins) => {
  const { fleets } = tablesOf("fleets.f.lengthComposition", { year: 2000 }, 2, { lengths });
  expect(fleets.f.lengthComposition).toEqual(table(bins, 2));
});

test("a covariate's residuals go by the years of its states, and one that is not a number is a gap", () => {
  const cell = (year, value) => ({ label: { name: "covariates.t.observations", at: { year } }, position: 0, value });
  expect(residualsFrom(base, [cell(1994, 1.5), cell(1995, Number.NaN)]).covariates).toEqual({ t: only(33, 2) });
});
