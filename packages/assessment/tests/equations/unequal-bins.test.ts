import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { atStart, model, range } from "../examples.js";

const even = Array.from({ length: 25 }, (_, l) => 4 + 3 * l);
const edges = [4, 13, 16, 19, 22, 28, 34, 40, 52, 58, 76];
const joined = (row) =>
  edges.map((edge, l) => row.reduce((sum, x, k) => sum + (even[k] >= edge && !(even[k] >= edges[l + 1]) ? x : 0), 0));

function rebinned(changes = {}) {
  const { fleets, indices, years } = model("growth");
  const data = [...fleets, ...indices]
    .filter((source) => source.lengthComposition)
    .map(({ path, lengthComposition: { observations } }) => {
      const rows = range(...years).map((year) => observations.find((each) => each.year === year)?.amounts ?? []);
      return [`${path}.lengthComposition`, { data: rows.map(joined), sampleSize: 100 }];
    });
  return atStart("growth", {
    lengths: { edges },
    "indices.spring.ageAtLength": undefined,
    ...Object.fromEntries(data),
    ...changes,
  });
}

test("edges that are evenly spaced are the same model as a width", () => {
  expect(model("growth", { lengths: { edges: even } }).lengths).toEqual(model("growth").lengths);
});

test("a wide bin holds the fish of the narrow ones that it joins", () => {
  const result = rebinned();
  expect(result.lengths).toEqual(edges);
  expectClose(result.stocks.fish.transition[2010], atStart("growth").stocks.fish.transition[2010].map(joined));
});

test("curves in length are taken at each bin's own midpoint", () => {
  const midpoints = [8.5, 14.5, 17.5, 20.5, 25, 31, 37, 46, 55, 67, 85];
  const { stocks, indices } = rebinned({
    "stocks.fish.spawningTime": 0.5,
    "stocks.fish.weight": { model: "length-weight", coefficient: 1e-5, exponent: 3 },
    "selectivity.spring": { form: "length-logistic", value: [30, 5], estimate: false },
  });
  const weight = (shares) => shares.reduce((sum, share, l) => sum + share * 1e-5 * midpoints[l] ** 3, 0);
  expectClose(stocks.fish.weight[0], stocks.fish.transition[2005].map(weight));
  const rising = midpoints.map((length) => 1 / (1 + Math.exp((30 - length) / 5)));
  expectClose(
    indices.spring.selectivityAtLength[2005],
    rising.map((x) => x / rising.at(-1)),
  );
});

test.each([
  [{ edges: [10, 20, 15] }, /lengths.edges: has 15 after 20/],
  [{ edges: [10, 10, 15] }, /lengths.edges: has 10 after 10/],
  [{ edges: [10] }, /lengths.edges: needs at least two/],
  [{ edges: [10, 20], by: 10 }, /lengths.by: is not used with "edges"/],
])("the bins %j are refused", (lengths, message) => {
  expect(() => model("growth", { lengths })).toThrow(message);
});
