import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { fitReport, namedFigures } from "../src/index.js";
import { hostile, record } from "./records.js";

const figureTitled = (report, title) => [...namedFigures(report).keys()].find((item) => item.title === title).figure;

test("each panel of selectivity shows its own fleet or index", () => {
  const { fleets, indices } = fitOf("stock").result;
  const { rows, panel, y } = figureTitled(fitReport(record(fitOf("stock"))), "Selectivity at age");
  for (const [name, { selectivity }] of Object.entries({ ...fleets, ...indices }))
    expectClose(
      rows.filter((row) => row[panel].startsWith(name)).map((row) => row[y.field]),
      selectivity[0],
      1e-9,
    );
});

test("a fit without standard errors is drawn without bands", () => {
  const marks = (assessment) =>
    figureTitled(fitReport(record(assessment)), "Spawning biomass").layers.map(({ mark }) => mark);
  expect(marks(fitOf("stock"))).toContain("band");
  expect(marks(hostile())).not.toContain("band");
});

test("an M that is the same at all ages is one line", () => {
  const { rows, series } = figureTitled(fitReport(record(fitOf("stock"))), "Natural mortality by year");
  expect([rows.length, series]).toEqual([40, undefined]);
});

test("a centred covariate is drawn against its observations with the values that its data have", () => {
  const { model, result } = fitOf("stock");
  const { temperature } = result.covariates;
  const centred = { ...result, covariates: { temperature: { ...temperature, centre: 10 } } };
  const [first] = figureTitled(fitReport({ model, result: centred }), "Covariates against their observations").rows;
  expect([first.observed, first.predicted]).toEqual([
    model.covariates[0].observations[0].value + 10,
    temperature.state.value[0] + 10,
  ]);
  expect(first.lower + first.upper).toBeCloseTo(2 * first.observed, 10);
});
