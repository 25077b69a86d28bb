import { expect, test } from "vitest";
import { withAdvice } from "../../src/index.js";
import { add, load, swap, warnings } from "../slips.js";
import { modelWith, warningsWith } from "../structure.js";

const fishing = (rule) => swap("fishing: spr", `fishing: ${rule}`);

test.each([
  [swap("percentSpr: 40", "percentSpr: 0.4"), /percentSpr: is 0.4.*write 40. \[implausible-spr\]$/],
  [fishing("{ spr: 40 }"), /f40.fishing.spr: .*40 times F40%.*\[implausible-f\]$/],
  [fishing("{ spr: 0.4 }"), /0.4 times F40%, and not at F40%/],
  [fishing("{ msy: 75 }"), /write 0.75. \[implausible-f\]$/],
  [fishing("[last, last, { f: 25 }, last, last]"), /fishing.2.f: is an F of 25/],
  [fishing("{ catch: 15000000 }"), /times the recent catches.*kg for tonnes\? \[implausible-catch\]$/],
  [fishing("{ catch: 15.000 }"), /is 15, about 1\/\d+ of the recent catches/],
  [fishing("{ catch: { trawl: 9000, gillnet: 90000 } }"), /^[^\n]*catch.gillnet: [^\n]*$/],
  [fishing("{ catch: 15000, shares: { trawl: 70, gillnet: 0.3 } }"), /percentages mixed.*\[odd-sum\]$/],
  [fishing("{ catch: 15000, shares: { trawl: 0.7, gillnet: 0.03 } }"), /add up to 0.73.*\[odd-sum\]$/],
  [fishing("spr, covariates: { temperature: [12, 12, 12, 12, 12] }"), /far outside the data/],
  [fishing("spr, stocks: { groundfish: { weight: [170, 650, 1300, 2000, 2900, 3700, 4300, 4900] } }"), /mixed-units/],
  [add("catchOptions: { spr: [50, 75, 100] }"), /catchOptions.spr: .*\[implausible-f\]$/],
  [add("catchOptions: { catch: [12,500, 15,500] }"), /Write 12500.*\[comma-in-number\]/],
])("advice that cannot be meant is warned of (%#)", (edits, message) => {
  expect(warnings(edits)).toMatch(message);
});

test.each([
  fishing("{ spr: 0.75 }"),
  fishing("{ catch: 0 }"),
  fishing("{ catch: 15000, shares: { trawl: 3, gillnet: 1 } }"),
  add("catchOptions: { catch: [0, 100, 10000, 20000], f: [0,0.1,0.5], spr: [0.4, 1, 2] }"),
])("ordinary advice is not (%#)", (edits) => {
  expect(warnings(edits)).toBe("");
});

test("a catch with a thousands mark is refused, since it was misread", () => {
  expect(() => load(fishing("{ catch: 15,000 }"))).toThrow(
    /model.yaml:\d+: .*fishing.catch: .*read as 15.*Write 15000/,
  );
});

test("further scenarios are looked over, and a warning goes with the scenario that it was about", () => {
  const asked = (model, content, options) => withAdvice(model, { name: "more.yaml", content }, options);
  const slipped = asked(load(), "high: { fishing: { spr: 40 } }");
  expect(slipped.warnings).toMatchObject([{ file: "more.yaml", line: 1, name: "implausible-f" }]);
  expect(asked(slipped, "other: { fishing: spr }").warnings).toHaveLength(1);
  expect(asked(slipped, "high: { fishing: spr }").warnings).toEqual([]);
  expect(() => asked(load(), "high: { fishing: { f: 9 } }", { strict: true })).toThrow(/implausible-f/);
  expect(asked(load(), "high: { fishing: { f: 9 } }\nacknowledge: [implausible-f]").warnings).toEqual([]);
});

test("the values of a centred covariate are judged in the units of its data", () => {
  const warned = (future) =>
    warningsWith({
      "covariates.warmth": { center: true, data: { value: [10, 11, 12, 10, 11, 12], sd: 0.1 } },
      "R.effects": [{ covariate: "warmth" }],
      "projections.next.covariates.warmth": [future, future, future],
    });
  expect(warned(0)).toEqual([expect.stringMatching(/has 0, far outside the data, which run from 10 to 12/)]);
  expect(warned(13)).toEqual([]);
});

test.each([{ years: [2001, 2005] }, { selectivity: { years: [2001, 2005] } }])(
  "averageYears: %j is two years, which is said of further scenarios too",
  (averageYears) => {
    const request = { projections: { next: { averageYears } } };
    for (const model of [modelWith(request), withAdvice(modelWith({}), request)])
      expect(model.warnings.map(({ name }) => name)).toEqual(["list-not-range"]);
  },
);
