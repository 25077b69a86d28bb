import { describeFault } from "@wham-ts/formats";
import { forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { planOf, sizeOf } from "../src/designs.js";
import { BASE, cod, discarding, family, MORTALITY, NO_LARVAE, SCATTER } from "./cod.js";

const choices = { m: MORTALITY, sd: SCATTER };
const settingsOf = ({ members }) =>
  members.map(({ name, model }) => {
    const { naturalMortality, recruitment } = model.origin.settings.stocks.cod;
    return `${name} ${naturalMortality} ${recruitment.deviations.sd}`;
  });

test("each design makes its own models", () => {
  expect(settingsOf(family({ choices }))).toEqual([
    "low-calm 0.3 0.2",
    "low-wild 0.3 0.4",
    "high-calm 0.5 0.2",
    "high-wild 0.5 0.4",
  ]);
  const start = ["base 0.4 0.3", "m-low 0.3 0.3", "m-high 0.5 0.3"];
  expect(settingsOf(family({ choices, design: "one-at-a-time" }))).toEqual([
    ...start,
    "sd-calm 0.4 0.2",
    "sd-wild 0.4 0.4",
  ]);
  expect(settingsOf(family({ choices, design: "cumulative" }))).toEqual([
    ...start,
    "sd-calm 0.5 0.2",
    "sd-wild 0.5 0.4",
  ]);
});

test("in any design, names are distinct, and the two models of a pair differ in their choice alone", () => {
  const names = fc.uniqueArray(fc.constantFrom("a", "b", "a-b", "base"), { minLength: 1 });
  const designs = fc.constantFrom("crossed", "one-at-a-time", "cumulative");
  forAll(fc.tuple(designs, fc.array(names, { minLength: 1, maxLength: 3 })), ([design, lists]) => {
    const all = lists.map((own, c) => ({
      name: `c${c}`,
      options: own.map((name) => ({ choice: `c${c}`, name, changes: { name } })),
    }));
    const { combinations, contrasts } = planOf(design, all);
    expect(new Set(combinations.map(({ name }) => name)).size).toBe(sizeOf(design, all));
    for (const { choice, option, pairs } of contrasts)
      for (const [from, to] of pairs)
        expect(combinations[to].choices).toEqual({ ...combinations[from].choices, [choice]: option });
  });
});

test("a bridge keeps the order of steps that are named by years", () => {
  const steps = "{ 2008: { years: [2001, 2008], fbarAges: [2] }, ages: { fbarAges: [3] }, 1999: { fbarAges: [1] } }";
  const { members } = family(`design: cumulative\nchoices:\n  steps: ${steps}`);
  expect(members.map(({ name }) => name)).toEqual(["base", "2008", "ages", "1999"]);
});

test("any name makes a folder of its own", () => {
  const options = ["../up", "M=0.3", "m 0 3", "nul", "***"].map((name, k) => [
    name,
    cod({ naturalMortality: 0.3 + k / 50 }),
  ]);
  const { members } = family({ choices: { m: Object.fromEntries(options) } });
  expect(members.map(({ folder }) => folder)).toEqual(["up", "m-0-3", "m-0-3-2", "nul-model", "model-5"]);
});

test("choices that would undo one another are refused", () => {
  expect(() => family("choices:\n  a: { x: { fbarAges: [2] } }\n  b: { y: { fbarAges: [3] } }")).toThrow(
    "family.yaml:5: choices.b.y: clashes with choices.a.x on line 4, since both set fbarAges. A list replaces",
  );
  const pair = (x, y, design) => () => family({ design, choices: { a: { x }, b: { y } } });
  const varying = cod({ naturalMortality: { deviations: { year: "iid" } } });
  expect(pair(MORTALITY.low, MORTALITY.high)).toThrow("both set stocks.cod.naturalMortality");
  expect(pair(varying, MORTALITY.low)).toThrow("{ value: 0.3, estimate: false }");
  expect(pair(cod({ naturalMortality: { value: 0.3, estimate: false } }), varying)).not.toThrow();
  expect(pair(cod({ naturalMortality: { estimate: false } }), cod({ naturalMortality: { value: 0.3 } }))).toThrow(
    "drops",
  );
  expect(pair(NO_LARVAE, { indices: { larvae: { time: 0.5 } } })).toThrow("both set indices.larvae");
  expect(pair(MORTALITY.low, MORTALITY.high, "one-at-a-time")).not.toThrow();
  expect(pair(MORTALITY.low, MORTALITY.high, "cumulative")).not.toThrow();
  const effect = (covariate) => cod({ recruitment: { effects: [{ covariate }] } });
  expect(pair(effect("heat"), effect("salt"), "cumulative")).toThrow("Repeat the earlier entries");
});

test("the faults of all the models come at once, each in its own file and line", () => {
  const lines = `choices:
  m:
    low: { stocks: { cod: { naturalMortalty: 0.3 } } }
    high: { fbarAges: [9] }
  other: { same: {}, timed: { indices: { survey: { time: 0.5 } } } }`;
  const load = () => family(lines, { files: { "base.yaml": BASE.replace("[0, 1, 1]", "[0, 1]") } });
  expect(load).toThrow(/^family.yaml:5: stocks.cod.naturalMortalty: .*\(In the models low-same, low-timed.\)$/m);
  expect(load).toThrow(/^family.yaml:6: fbarAges: .*high-same, high-timed/m);
  expect(load).toThrow(/^base.yaml:6: stocks.cod.maturity: [^(]*$/m);
});

test("an option's table is beside the family file, and the base's beside the base", () => {
  const table = (scale) => `year,1,2,3\n${[1, 2, 3, 4, 5, 6, 7, 8].map((y) => `200${y},${scale},2,3`).join("\n")}`;
  const files = { "old/base.yaml": BASE.replace("[0.2, 0.6, 1]", "w.csv"), "old/w.csv": table(1), "w.csv": table(1.5) };
  const { members } = family(
    { model: "old/base.yaml", choices: { w: { old: {}, new: cod({ weight: "w.csv" }) } } },
    { files },
  );
  expect(members.map(({ model }) => model.origin.settings.stocks.cod.weight[0][0])).toEqual([1, 1.5]);
});

test.each([
  [{ model: "none.yaml" }, /^model: there is no file/],
  [{ design: "cross" }, /Did you mean "crossed"/],
  [{ choices: { m: MORTALITY.low } }, /choices.m.stocks: is a key of a model file/],
  [{ choices: { m: { low: 0.3 } } }, /choices.m.low: must be a map/],
  [{ choices: { m: {} } }, /one or more options/],
  [{ diagnostics: { retro: 6 } }, /diagnostics.retro: .*only 1 to 5/],
  [{ advice: { msy: 1 } }, /^advice: .*curve/],
  [{ ensemble: { weights: { "low-calm": 1 } } }, /no weight for low-wild, high-calm, high-wild/],
  [{ ensemble: { weights: { m: { low: 1, hihg: 1 } } } }, /Did you mean "high"/],
  [{ ensemble: { weights: { m: { low: 0, high: 0 } } } }, /leaves out every model/],
  [
    { ensemble: "equal", choices: { b: { kept: discarding("landings"), all: discarding("dead") } } },
    /basis of landings \(kept\) and dead \(all\)/,
  ],
  [{ ensemble: "aic", choices: { data: { all: {}, fewer: NO_LARVAE } } }, /one comparable group.*indices.larvae/],
  [
    {
      ensemble: "equal",
      choices: {
        end: { new: {}, old: { years: [2001, 2007], indices: null, fleets: { trawl: { catch: { value: 200 } } } } },
      },
    },
    /end in 2008 \(new\) and 2007 \(old\)/,
  ],
])("%j is refused before any fit", (keys, message) => {
  expect(() => family({ choices, ...keys })).toThrow(message);
});

test("warnings come once, can be acknowledged, and are faults when strict", () => {
  const lines =
    "choices:\n  m: { same: {}, again: { stocks: { cod: { naturalMortality: 0.4 } } } }\n  f: { ends: { fbarAges: [1, 3] } }";
  expect(family(lines).warnings.map(describeFault)).toEqual([
    expect.stringMatching(/^family.yaml:4: choices.m.again: .*\[same-model\]$/),
    expect.stringMatching(/^family.yaml:5: fbarAges: .*\[list-not-range\]$/),
  ]);
  expect(() => family(lines, { strict: true })).toThrow("list-not-range");
  const { members } = family(`${lines}\nacknowledge: [same-model, list-not-range]`, { strict: true });
  expect(members.flatMap(({ model }) => model.warnings)).toEqual([]);
});
