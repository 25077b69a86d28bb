// The diagnostics of a model with discards, two sexes and tags, whose data are drawn from it.
import { fitModel, Prepared } from "@wham-ts/assessment";
import { observationsOf, peeled } from "@wham-ts/model";
import { expect, test } from "vitest";
import { range, total } from "../../assessment/tests/examples.js";
import { ages, cod, modelWith, north, rows, series } from "../../assessment/tests/two-regions.js";
import { simulate } from "../../simulation/src/index.js";
import { comparableGroups, leaveOut, plainResiduals, residuals } from "../src/index.js";

const sexed = (sexes) => ({ data: { female: rows(), male: rows(4) }, sampleSize: 150, sexes });
const tags = {
  releases: [2002, 2005].map((year) => ({ release: year, region: "north", year, season: 1, age: 2, number: 2000 })),
  recaptures: [{ release: 2002, year: 2002, season: 1, fleet: "north", number: 50 }],
  reporting: { north: 0.6, south: 0.4 },
};
const DESIGN = [
  { sexes: 2, tags: { t: tags }, selectivity: { kept: { form: "scaled-logistic", value: [2, 1, 0.9] } } },
  cod({ naturalMortality: { estimate: false, maleOffset: 0.3 }, recruitment: { deviations: { sd: 0.3 } } }),
  north({
    retention: "kept",
    ageComposition: sexed("joint"),
    discards: { mortality: 0.4, data: series(200), ageComposition: sexed("separate") },
    unsorted: { ageComposition: ages(2) },
  }),
];
const { model } = simulate({ model: modelWith(...DESIGN) }, { seed: 3 });
const assessment = fitModel(model);
const found = (table) => table.map((row) => row.map((each) => Number(each !== null)).join(""));

test("each part and sex has its one-step residuals, and only the last of a joint chain has none", () => {
  const { north: fleet } = residuals(assessment).fleets;
  expect(new Set(found(fleet.sexes.female.ageComposition))).toEqual(new Set(["1111"]));
  for (const { ageComposition } of [
    fleet.sexes.male,
    fleet.discards.sexes.female,
    fleet.discards.sexes.male,
    fleet.unsorted,
  ])
    expect(new Set(found(ageComposition))).toEqual(new Set(["1110"]));
  expect(fleet.ageComposition).toBeUndefined();
  const all = [fleet.discards.data, fleet.sexes.female.ageComposition, fleet.discards.sexes.male.ageComposition]
    .flat(2)
    .filter((each) => each !== null);
  expect(all).toHaveLength(64);
  expect(total(all.map((each) => each ** 2)) / 64).toBeCloseTo(1, 0);
});

test("no residual is conditioned on the tags", () => {
  const doubled = {
    ...model,
    tags: model.tags.map((program) => ({
      ...program,
      observations: program.observations.map((cell) => ({ ...cell, value: 2 * cell.value })),
    })),
  };
  const at = (each) => residuals(new Prepared(each).restore(assessment.fit.toJSON())).indices.survey.index;
  expect(at(doubled)).toEqual(at(model));
});

test("the plain residuals of a joint observation are over both sexes, and those of a separate one over its own", () => {
  const all = plainResiduals(assessment).filter(({ year }) => year === 2004);
  const sums = (term, sex) =>
    ["observed", "predicted"].map((key) =>
      total(
        all.filter((row) => row.term === `fleets.north.${term}` && (!sex || row.sex === sex)).map((row) => row[key]),
      ),
    );
  for (const sum of [...sums("ageComposition"), ...sums("discards.ageComposition", "male")])
    expect(sum).toBeCloseTo(1, 10);
  const [females, males] = ["female", "male"].map((sex) => sums("ageComposition", sex)[1]);
  expect([females + males, males < females]).toEqual([expect.closeTo(1, 10), true]);
  const row = assessment.model.fleets[0].ageComposition.observations.find(({ year }) => year === 2004).amounts;
  expect(
    all.find(({ term, sex, age }) => term === "fleets.north.ageComposition" && sex === "male" && age === 2).observed,
  ).toBeCloseTo(row[5] / total(row), 10);
  expect(sums("discards")[1]).toBeCloseTo(assessment.result.fleets.north.predictedDiscards[3], 8);
});

test("a peel loses the discards, releases and recaptures of its dropped years", () => {
  const peel = peeled(model, 4);
  const yearsOf = (term) => [
    ...new Set(
      observationsOf(peel)
        .get(term)
        .map(({ year }) => year),
    ),
  ];
  expect(["fleets.north.discards", "fleets.north.unsorted.ageComposition", "tags.t.recaptures"].map(yearsOf)).toEqual([
    range(2001, 2004),
    range(2001, 2004),
    range(2002, 2004),
  ]);
  expect(peel.tags[0].releases).toHaveLength(1);
});

test("each tagging program is left out in turn", async () => {
  const { without } = await leaveOut(assessment);
  expect(Object.keys(without)).toEqual(["survey", "tags.t"]);
  expect(without["tags.t"].nll).toBeLessThan(assessment.fit.nll - 30);
});

test("AIC compares the likelihoods of counts, but not the conditional one, nor joint rows with separate ones", () => {
  const withTags = (likelihood) => modelWith(...DESIGN, { tags: { t: { likelihood } } });
  const models = [
    withTags("poisson"),
    withTags("negative-binomial"),
    withTags("conditional-multinomial"),
    modelWith(...DESIGN, north({ ageComposition: { sexes: "separate" } })),
  ];
  const groups = comparableGroups(models.map((each, k) => ({ name: `${k}`, model: each })));
  expect(groups.map(({ members }) => members)).toEqual([[0, 1], [2], [3]]);
  expect(groups[1].reason).toMatch(/fit tags.t.recaptures as counts and as places of recapture/);
});
