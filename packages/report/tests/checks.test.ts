// What the report says of jitters, profiles, peels and simulated futures.
import { expect, test } from "vitest";
import { atStart, model as modelOf } from "../../assessment/tests/examples.js";
import { checks } from "../src/sections/checks.js";
import { retrospective } from "../src/sections/retrospective.js";
import { simulations } from "../src/sections/simulations.js";
import { verdict } from "../src/sections/verdict.js";
import { axesOf } from "../src/sections/view.js";
import { retrospectiveSummary } from "../src/summary.js";

const unadvised = { referencePoints: undefined, projections: undefined };
const [model, result] = [modelOf("stock", unadvised), atStart("stock", unadvised)];
const view = { model, result, firstYear: model.years[0], axes: axesOf(model), units: {} };
const flat = (items) => [items].flat(Infinity).filter(Boolean);
const find = (items, title) => flat(items).find((item) => item.title === title);

test("a profile gives numbers at age and scanned tags lines of their own, and the interval of its own level", () => {
  const terms = (k) => ({ "indices.spring.numbersAtAge": k, "scannedTags.steel": 2 * k, "stocks.cod.survival": 4 * k });
  const points = [0, 1].map((k) => ({ value: k, converged: true, nll: 8 * k, likelihood: terms(k) }));
  const profiles = { q: { estimate: 0, points, level: 0.8, interval: [null, 1] } };
  const { figure, caption } = find(checks({ ...view, analyses: { profiles } }), "Profile of q");
  expect(figure.rows.filter(({ value }) => value === 1).map(({ term, change }) => [term, change])).toEqual([
    ["total", 8],
    ["spring.numbersAtAge", 1],
    ["steel", 2],
    ["processes", 5],
  ]);
  // Half the 80% point of chi-squared on one degree of freedom.
  expect(figure.layers.find(({ mark }) => mark === "horizontal").at).toBeCloseTo(1.6424 / 2, 4);
  expect(caption).toContain("80% interval");
});

test.each([
  [{ converged: 0, same: 0, better: 0 }, "caution"],
  [{ converged: 2, same: 0, better: 0 }, "caution"],
  [{ converged: 2, same: 2, better: 0 }, "good"],
  [{ converged: 2, same: 1, better: 1 }, "bad"],
])("a jitter with %j is shown as %s", (counts, tone) => {
  const jitter = { runs: [], nll: 0, spread: 3, ...counts };
  expect(flat(checks({ ...view, analyses: { jitter } }))[1].tone).toBe(tone);
});

const rho = { ssb: 0.1, fbar: 0.1, recruitment: 0.1 };
const peeled = (names, peels) => {
  const byName = (value) => Object.fromEntries(names.map((name) => [name, value]));
  const numbersAtAge = byName({ groundfish: Array(8).fill(0.1) });
  const mohnsRho = { ...rho, stocks: byName(rho), regions: { groundfish: rho }, numbersAtAge };
  return {
    ...view,
    model: { ...model, stocks: names.map((name) => ({ ...model.stocks[0], name })) },
    result: {
      ...result,
      stocks: byName(result.stocks.groundfish),
      retrospective: { peels, unconverged: [], forecastRho: [], mohnsRho },
    },
  };
};

test("two stocks in one region have their own panels of peels at each age", () => {
  const { rows } = find(retrospective(peeled(["early", "late"], [])), "Peels of numbers at age").figure;
  expect(new Set(rows.map(({ quantity }) => quantity)).size).toBe(16);
});

test("a peel that failed is not counted among those that ρ is the mean of", () => {
  const fit = peeled(["groundfish"], [{ lastYear: 2023 }, { lastYear: 2022, failure: "no mode" }]);
  expect(verdict(fit).lines.at(-1)).toMatch(/^Mohn's ρ over 1 peel is/);
  expect(retrospectiveSummary(fit.result)).toContain("Mohn's ρ over 1 peel");
});

test("futures that could not be run are named, and are not counted among those that are drawn", () => {
  const scenarios = { f40: { years: [2025, 2025], stopped: 0, ssb: [{ median: 1 }] } };
  const stochasticProjections = { replicates: 10, failures: { "no answer": 3 }, scenarios };
  const items = simulations({ ...view, analyses: { stochasticProjections } });
  expect(find(items, "Some futures are left out").lines).toEqual(["3 could not be run: no answer"]);
  expect(find(items, "Futures under f40").caption).toContain("median of 7 simulated futures");
});
