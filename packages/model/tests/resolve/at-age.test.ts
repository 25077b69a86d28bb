// What is refused and what is warned of, among the options of SAM's kind.
import { expect, test } from "vitest";
import { resolveModel } from "../../src/index.js";

const YEARS = [2001, 2002, 2003, 2004, 2005, 2006];
const table = (width, level) => YEARS.map((year) => Array.from({ length: width }, (_, a) => level * (year - 1990 - a)));

function modelWith(changes) {
  const file = {
    format: 1,
    years: [2001, 2006],
    ages: 4,
    stocks: { cod: { maturity: 1, weight: 1, initialNumbers: { model: "diffuse" }, recruitment: { model: "mean" } } },
    fleets: { net: { fishingMortality: { model: "random-walk" }, numbersAtAge: { data: table(4, 10) } } },
    indices: { trawl: { ages: [1, 2, 3], numbersAtAge: { data: table(3, 3) } } },
  };
  for (const [path, value] of Object.entries(changes)) {
    const keys = path
      .replace(/^F/, "fleets.net.fishingMortality")
      .replace(/^N/, "indices.trawl.numbersAtAge")
      .split(".");
    keys.slice(0, -1).reduce((node, key) => (node[key] ??= {}), file)[keys.at(-1)] = value;
  }
  return resolveModel(file);
}

const series = { value: [1, 2, 3, 2, 3, 2], sd: 1 };

test.each([
  [{ "fleets.net.selectivity": "net" }, /selectivity: is not used with a random walk/],
  [{ "fleets.net.catch": series }, /catch: cannot go with "numbersAtAge"/],
  [{ "F.ages": [1, 2, 4] }, /ages that follow one another, but these are 1–2, 4/],
  [{ "F.ages": [[1, 2, 3, 4]], "F.deviations": { age: "ar1" } }, /all the fished ages share one F/],
  [{ "F.deviations": { year: "ar1" } }, /deviations.year: is not used with model: random-walk/],
  [{ "F.deviations": { age: "exchangeable", rho: { age: -0.4 } } }, /must be above -0.333/],
  [{ "F.value": [0.1, 0.2] }, /one for each group of ages/],
  [{ "N.data": table(4, 3) }, /has 4 values, but needs one for each age from 1 to 3/],
  [{ "N.rho": 0.5 }, /rho: is for correlation: ar1/],
  [{ "N.correlation": "ar1", "N.rho": { estimate: [1, 2, 3] } }, /"?3"? is not an age that can be named here/],
  [{ "N.sdFactor": { 2002: [1, 0, 1] } }, /has 0 for age 2 in 2002/],
  [{ "N.variance": {}, "N.knownSd": 0.2 }, /knownSd: cannot go with "variance"/],
  [{ "N.extraSd": { a: { years: [2001, 2003] }, b: { years: [2003, 2004], ages: [2] } } }, /b: overlaps a/],
  [{ "indices.trawl.units": "biomass" }, /cannot be biomass/],
  [{ "indices.eggs": { data: series, measures: "ssb", time: 0.2 } }, /time: is not used with measures: ssb/],
  [{ "indices.eggs": { data: series, measures: "stock", power: [1, 1, 1, 1] } }, /must be one number/],
  [{ "stocks.cod.beforeSpawning": {}, "stocks.cod.spawningTime": 0.2 }, /takes the place of "spawningTime"/],
  [{ "stocks.cod.beforeSpawning": { fishing: table(4, 0).with(1, [0, 25, 0, 0]) } }, /If 25% is meant/],
  [{ "stocks.cod.beforeSpawning": {}, seasons: [1, 1] }, /needs one season/],
  [{ "stocks.cod.recruitment.breaks": [2006] }, /years from 2002 to 2005/],
  [{ "scannedTags.steel.data": [[2003, 2, 100, 2002, 5, 1]] }, /released in 2003 and recaptured in 2002/],
  [{ "scannedTags.steel.data": [[2003, 2, 100, 2004, 0, 1]] }, /with none scanned/],
])("%j is refused with one fault", (changes, message) => {
  let error = {};
  try {
    modelWith(changes);
  } catch (thrown) {
    error = thrown;
  }
  expect(error.faults).toHaveLength(1);
  expect(error.message).toMatch(message);
});

test.each([
  [{}, []],
  [{ "N.data": table(3, 3).with(2, [33000, 30000, 27000]) }, ["scale-jump"]],
  [{ "N.data": table(3, 3).map((row) => row.with(2, null)) }, ["age-never-seen"]],
  [{ "N.data": YEARS.map((_, y) => [0.5 - y / 100, 0.3, 0.2 + y / 100]) }, ["implausible-value"]],
  [{ "indices.trawl.sdScale": { value: 1 } }, ["confounded"]],
  [{ "stocks.hake": { maturity: 1, weight: 1, region: "cod" } }, ["confounded"]],
  [{ "N.knownSd": 0.2, "N.sd": 0.3 }, ["unused-key"]],
  [
    { "fleets.net.numbersAtAge.data": table(4, 10).with(5, [0, 0, 0, 0]), projections: { next: {} } },
    ["last-f-without-catch"],
  ],
  [{ projections: { next: { fishing: { fbar: 30 } } } }, ["implausible-f"]],
  [{ projections: { next: { fishing: { catch: 5e5 } } } }, ["implausible-catch"]],
  [{ "fleets.net.numbersAtAge": undefined, "fleets.net.catch": { ...series, sd: 0.1 } }, ["confounded"]],
])("%j is warned of as %j", (changes, names) => {
  expect(modelWith(changes).warnings.map(({ name }) => name)).toEqual(names);
});

test("an sd that no observed cell uses is known, unless it is tied to one that is used", () => {
  const knownSd = YEARS.map(() => [0.2, 0.2, null]);
  const { elements } = modelWith({ "N.knownSd": knownSd, "N.sd": { estimate: [1, [2, 3]] } }).indices[0].numbersAtAge
    .sd;
  expect(elements.map(({ variable }) => variable?.at.age)).toEqual([undefined, "2+3", "2+3"]);
});
