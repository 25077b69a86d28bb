import { describeFault } from "@wham-ts/formats";
import { expect, test } from "vitest";
import { model } from "../../assessment/tests/examples.js";
import { loadStudy } from "../src/index.js";

function warnings(lines, { truth = model("stock"), strict = false } = {}) {
  const content = `format: 1\noperatingModels: { base: { model: stock.yaml } }\n${lines}`;
  const heard = [];
  loadStudy({ name: "study.yaml", content }, { model: () => truth, warn: (list) => heard.push(...list), strict });
  return heard.map(describeFault).join("\n");
}
const rule = (text) => `harvestRules: { rule: { ${text} } }`;

test.each([
  [rule("spr: 0.4"), /^study.yaml:3: harvestRules.rule.spr: .*write 40. \[implausible-spr\]$/],
  [rule("spr: 40, share: 75"), /write 0.75. \[implausible-f\]$/],
  [rule("spr: 40, maxChange: 20"), /write 0.2. \[implausible-value\]$/],
  [rule("spr: 40, hockeyStick: { limit: 0.25, trigger: 60000 }"), /trigger: is 60000, but it is a multiple/],
  [rule("f: 20"), /\[implausible-f\]$/],
  [rule("catch: 15"), /\[implausible-catch\]$/],
  [`${rule("f: 0.2")}\nimplementationError: 10`, /^study.yaml:4: .*\[implausible-cv\]$/],
  [`${rule("f: 0.2")}\npercentSpr: 0.35`, /write 35/],
  [`${rule("f: 0.2")}\nlag: 12`, /not months/],
])("a study with %s is warned of", (lines, message) => {
  expect(warnings(lines)).toMatch(message);
});

test("a sound rule is not, nor is a catch beside a model whose data are placeholders", () => {
  expect(warnings(rule("spr: 40, hockeyStick: { limit: 0.25, trigger: 1 }, maxChange: 0.2"))).toBe("");
  expect(warnings(rule("catch: 15000"), { truth: model("loop") })).toBe("");
});

test("its models' warnings are passed on, and its own can be acknowledged or made faults", () => {
  expect(warnings(rule("f: 0.2"), { truth: model("stock", { fbarAges: [3, 7] }) })).toMatch(/list-not-range/);
  expect(() => warnings(rule("f: 20"), { strict: true })).toThrow(/implausible-f/);
  expect(warnings(`${rule("f: 20")}\nacknowledge: [implausible-f]`, { strict: true })).toBe("");
});
