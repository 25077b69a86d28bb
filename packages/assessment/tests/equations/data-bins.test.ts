import { exportModel, filesIn } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { loadModel } from "../../src/index.js";
import { atStart, model, range, total } from "../examples.js";

const EDGES = range(0, 24).map((l) => 4 + 3 * l);
const BINS = [16, 22, 25, 40, 61];
const isIn = (k) => (_, l) => (k === 0 || EDGES[l] >= BINS[k]) && !(EDGES[l] >= BINS[k + 1]);
const pooled = (row) => EDGES.map((edge) => (BINS.includes(edge) ? total(row.filter(isIn(BINS.indexOf(edge)))) : 0));
const COARSE = { "indices.spring.lengthComposition.bins": BINS };

test("coarser bins add up both the data and their prediction, with the tails in the ends", () => {
  const [fine, coarse] = [{}, COARSE].map((changes) => ({
    observed: model("growth", changes).indices[0].lengthComposition.observations[0].amounts,
    predicted: atStart("growth", changes).indices.spring.predictedLengthComposition[2010],
  }));
  expectClose([coarse.observed, coarse.predicted], [pooled(fine.observed), pooled(fine.predicted)]);
});

test("such data are written out by their own bins", () => {
  const own = model("growth", COARSE);
  const folder = exportModel(own);
  const again = loadModel({ name: "model.yaml", content: folder["model.yaml"] }, { files: filesIn(folder) });
  expect(folder["spring-lengths.csv"]).toMatch(/^year,n,16,22,25,40,61\s/);
  expectClose(
    ...[again, own].map(({ indices }) => indices[0].lengthComposition.observations.map(({ amounts }) => amounts)),
  );
});

test("the ages in a wide bin are those of its narrow ones, weighted by the fish that are selected in each", () => {
  const fine = atStart("growth").indices.spring;
  const { predictedAgeAtLength } = atStart("growth", {
    "indices.spring.ageAtLength": { bins: BINS, data: [[2010, 25, 30, ...range(1, 8)]] },
  }).indices.spring;
  const numbers = fine.predictedLengthComposition[2010];
  for (const [k, edge] of BINS.entries()) {
    const share = (a) => total(fine.predictedAgeAtLength[2010].map((ages, l) => ages[a] * numbers[l]).filter(isIn(k)));
    expectClose(
      predictedAgeAtLength[2010][EDGES.indexOf(edge)],
      range(0, 7).map((a) => share(a) / total(numbers.filter(isIn(k)))),
    );
  }
});

test.each([
  ["lengthComposition", [16, 23], /bins: has 23, which is not a lower edge of "lengths"/],
  ["lengthComposition", [22, 16], /bins: must list at least two lower edges/],
  ["ageAtLength", BINS, /ageAtLength.data: has the length \d+, which is not among its "bins"/],
])("the bins of a %s may not be %j", (kind, bins, message) => {
  expect(() => model("growth", { [`indices.spring.${kind}.bins`]: bins })).toThrow(message);
});
