import { expect, test } from "vitest";
import { fitModel, Prepared } from "../../src/index.js";
import { filesOf, fitOf, model } from "../examples.js";

/** The basic example with one of its tables edited. */
function slipped(file, from, to, changes = {}) {
  const files = (name) => {
    const content = String(filesOf("basic")(name).content);
    return { name, content: name === file ? content.replace(from, to) : content };
  };
  return model("basic", changes, { files });
}

test("a catch that looks plausible, but that the fit cannot reach, is warned of at its line", () => {
  const known = { "fleets.trawl.fishingMortality": { value: 0.2, estimate: [[1998, 1999, 2000]] } };
  const { estimate } = known["fleets.trawl.fishingMortality"];
  for (let year = 1985; year <= 2024; year++) if (!estimate[0].includes(year)) estimate.push(year);
  const given = slipped("trawl-catch.csv", "1999,23620", "1999,63620", known);
  expect(given.warnings).toEqual([]);
  const [warning] = fitModel(given).result.warnings;
  expect(warning).toMatchObject({ file: "trawl-catch.csv", line: 16, name: "far-from-fit" });
  expect(warning.message).toMatch(/is 63620 in 1999, but the fit has .* standard deviations/);
});

test("a survey far from the fit is warned of, also where a stored model has no lines, until it is acknowledged", () => {
  const given = (acknowledge) => slipped("spring.csv", /^1999,(\d+)/m, "1999,$100", { acknowledge });
  const after = (each) => fitModel(each).result.warnings?.map(({ name, line, years }) => [name, line, years]);
  const loaded = given(["scale-jump"]);
  expect(after(loaded)).toEqual([["far-from-fit", 16, [1999]]]);
  expect(after({ ...loaded, origin: { settings: {} } })).toEqual([["far-from-fit", undefined, [1999]]]);
  expect(after(given(["scale-jump", "far-from-fit indices.spring 1999", "extreme-f"]))).toEqual([
    ["unused-acknowledgement", undefined, undefined],
  ]);
});

test("a sample at the wrong ages is warned of", () => {
  const given = slipped("gillnet-ages.csv", /^1999,.*/m, "1999,150,120,20,5,2,1,1,1,0");
  expect(fitModel(given).result.warnings).toMatchObject([{ file: "gillnet-ages.csv", line: 16, name: "far-from-fit" }]);
});

test("an F that leaves no fish is warned of", () => {
  const value = Array.from({ length: 40 }, (_, y) => (y === 39 ? 3.9 : 0.2));
  const estimate = Array.from({ length: 39 }, (_, y) => 1985 + y);
  const given = model("basic", { "fleets.trawl.fishingMortality": { value, estimate }, fbarAges: [7, 8] });
  const extreme = fitModel(given).result.warnings.find(({ name }) => name === "extreme-f");
  expect(extreme).toMatchObject({ key: "fleets.trawl.catch", line: 41, years: [2024] });
});

test("a sound fit, and starting values, give no warning", () => {
  expect(fitOf("basic").result.warnings).toBeUndefined();
  expect(new Prepared(model("basic")).unfitted().result.warnings).toBeUndefined();
});
