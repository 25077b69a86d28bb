import { readFileSync } from "node:fs";
import { loadModel } from "@wham-ts/importers";
import { expect, test } from "vitest";
import { causesOf } from "../../src/explain/causes.js";
import { explain } from "../../src/explain/findings.js";
import { fitModel } from "../../src/index.js";
import { fitted } from "../examples.js";

function resultOf(folder, edit = (text) => text) {
  const files = (name) => ({ name, content: readFileSync(new URL(`fixtures/${folder}/${name}`, import.meta.url)) });
  return fitModel(loadModel({ name: "model.yaml", content: edit(String(files("model.yaml").content)) }, { files }))
    .result;
}

const at = (name, year) => ({ name, at: { year } });
const fitWith = (findings, sds = {}) => ({
  findings,
  converged: false,
  maxGradient: 30,
  fixed: Object.keys(sds).map((key) => ({ key, label: { name: key }, link: "log", start: 0 })),
  values: new Map(Object.entries(sds).map(([key, value]) => [key, Math.log(value)])),
});

test("first years without ages get one message, whose advice gives a sound fit", () => {
  const { explanations } = resultOf("unsampled-start");
  expect(explanations).toMatchObject([
    {
      kind: "confounded",
      failure: true,
      message: expect.stringMatching(/no ages or lengths before 1999.*undetermined/),
    },
  ]);
  const [start, recruitment] = explanations[0].advice.match(/{.*?}/g);
  const mended = resultOf("unsampled-start", (text) =>
    text.replace(/\n +value: \[3900.*/, ` ${start}`).replace("{model: annual}", recruitment),
  );
  expect([mended.converged, mended.explanations, mended.warnings]).toEqual([true, undefined, undefined]);
});

test("an sd that runs to 0 is named, whether or not the search gets there", () => {
  expect(resultOf("collapsing-sd", (text) => text.replace("[1991,", "[2011,")).explanations).toMatchObject([
    {
      parameters: ["indices.spring.sdScale"],
      message: expect.stringMatching(/^indices.spring.sdScale ran (almost to|to its lower limit,) 0/),
      advice: expect.stringMatching(/known value or a prior/),
    },
  ]);
});

test("a stalled search is blamed on an sd only if that is all but 0", () => {
  const stall = [{ kind: "gradient", parameters: [at("fleets.a.fishingMortality", 2000)] }];
  const messageAt = (sd) => explain(fitWith(stall, { "indices.a.sdScale": sd, "indices.a.power": 1e-6 }))[0].message;
  expect(messageAt(4e-6)).toMatch(/^indices.a.sdScale ran almost to 0 \(0.000004\)/);
  expect(messageAt(0.05)).toMatch(/^The search stopped short/);
});

test("a selectivity that its bound caps is advised a wider one, which fits far better", () => {
  const { explanations, nll } = resultOf("capped-selectivity");
  expect(explanations[0].advice).toMatch(/^The data want it above 1.*"upper: 20"/);
  const wider = resultOf("capped-selectivity", (text) => text.replace("7, 8]}", "7, 8], upper: 20}"));
  expect([nll, wider.nll]).toEqual([expect.closeTo(-921.0, 1), expect.closeTo(-1058.7, 1)]);
});

test("directions that overlap or repeat by year are one cause, and others stay apart", () => {
  const flat = (...parameters) => ({ kind: "confounded", parameters });
  const causes = causesOf(
    fitWith([
      flat(at("f", 1), at("m", 1)),
      flat({ name: "q" }, { name: "s" }),
      flat(at("f", 2), at("m", 2)),
      flat({ name: "r" }, { name: "x" }),
      { kind: "saddle", parameters: [{ name: "s" }, { name: "r" }] },
      { kind: "gradient", parameters: [{ name: "q" }] },
    ]),
  );
  expect(causes.map(({ finding, labels }) => `${finding.kind} ${labels.map(({ name }) => name).join("")}`)).toEqual([
    "confounded fmfm",
    "confounded qsrx",
  ]);
});

test("the correlation of deviations whose sd ran to 0 has no message of its own", () => {
  const { explanations } = fitted("basic", {
    "indices.autumn.catchability": { deviations: { year: "ar1" } },
    "indices.autumn.sdScale": 3,
  }).result;
  expect(explanations).toMatchObject([
    { kind: "limit", message: expect.stringMatching(/deviations.sd ran.*informs .*rho/) },
  ]);
});

test("a Tweedie whose power has run to 1 is named as the cause of a stalled search", () => {
  const label = { name: "fleets.f.ageComposition.power" };
  const stalledAt = (linked) => ({
    ...fitWith([{ kind: "gradient", parameters: [label] }]),
    fixed: [{ key: label.name, label, link: { lower: 1, upper: 2 }, start: 0 }],
    values: new Map([[label.name, linked]]),
  });
  expect(explain(stalledAt(-17))[0].message).toMatch(/counts are whole numbers/);
  expect(explain(stalledAt(0))[0].message).toMatch(/stopped short/);
});
