import { normalCdf } from "@wham-ts/autodiff";
import { resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fit, known, recruiting, simulated, unfitted, WEIGHT } from "../small-stock.js";

const assessment = fit(simulated({ fbarAges: [4, 5, 6] }));
const { result } = assessment;
const last = ({ value, logSe }) => ({ value: value.at(-1), logSe: logSe.at(-1) });
const [ssb, fbar] = [last(result.ssb), last(result.fbar)];
const below = (threshold, { value, logSe }) => normalCdf(Math.log(threshold / value) / logSe);
const against = (given, rest = {}, more = {}) => assessment.advise({ referencePoints: { given, ...more }, ...rest });

test("status against given points is the plain ratio, and its chances are lognormal", () => {
  const given = {
    ssbLimit: 0.9 * ssb.value,
    ssbTarget: 2 * ssb.value,
    fbarTarget: fbar.value,
    fbarLimit: 1.1 * fbar.value,
  };
  const { givenStatus: found } = against(given);
  expectClose([found.year, found.ssbRatio.value, found.ssbRatio.logSe, found.fRatio.value], [2024, 0.5, ssb.logSe, 1]);
  expectClose([found.overfished, found.overfishing], [below(given.ssbLimit, ssb), 1 - below(given.fbarLimit, fbar)]);
  expectClose(
    [found.kobe.overfishedOnly + found.kobe.both, found.kobe.overfishingOnly + found.kobe.both],
    [found.overfished, found.overfishing],
    1e-6,
  );
  expectClose(found.chances.fbarTarget.at(-1), 0.5);
  expectClose(
    found.chances.ssbTarget[3],
    below(given.ssbTarget, { value: result.ssb.value[3], logSe: result.ssb.logSe[3] }),
  );
});

test("without a limit, a stock is overfished below a share of its target, given or computed", () => {
  const { givenStatus, status } = against({ ssbTarget: 1.25 * ssb.value }, {}, { overfishedBelow: 0.8 });
  expectClose(givenStatus.overfished, 0.5);
  expect([givenStatus.overfishing, givenStatus.fRatio]).toEqual([undefined, undefined]);
  expectClose(status.spr.kobe.overfishedOnly + status.spr.kobe.both, below(0.8, status.spr.ssbRatio), 1e-6);
});

test("a trigger alone does not say that a stock is overfished", () => {
  const { givenStatus } = against({ ssbTrigger: 2 * ssb.value, fbarTarget: 0.2 });
  expect([givenStatus.overfished, givenStatus.kobe]).toEqual([undefined, undefined]);
  expect(givenStatus.chances.ssbTrigger.at(-1)).toBeGreaterThan(0.99);
});

test("a catch option's risks are those of its own SSB and Fbar, and a closure is no overfishing", () => {
  const given = { ssbLimit: ssb.value, fbarTarget: 0.2 };
  const [closed, open] = against(given, { catchOptions: { fbar: [0, 0.25] } }).catchOptions;
  expect(closed.given.overfishing).toBe(0);
  expectClose([open.given.overfished, open.given.overfishing], [below(ssb.value, open.ssb), 1 - below(0.2, open.fbar)]);
});

// One year on by hand, from the estimates: M is 0.25, spawning is at 0.25 of the year, and recruits are at their mean.
const MATURITY = [0, 0.2, 0.6, 0.9, 1, 1];
const sum = (list) => list.reduce((a, b) => a + b, 0);
const mature = (numbers) => sum(numbers.map((n, a) => n * MATURITY[a] * WEIGHT[a]));
const lastF = result.fleets.f.fishingMortalityAtAge.at(-1);
const zAt = (level) => lastF.map((f) => 0.25 + (level * f) / (sum(lastF.slice(3)) / 3));
const spawning = (numbers, level) => mature(numbers.map((n, a) => n * Math.exp(-0.25 * zAt(level)[a])));
function aged(numbers, level) {
  const left = numbers.map((n, a) => n * Math.exp(-zAt(level)[a]));
  return [result.parameters["stocks.s.recruitment.mean"].value, ...left.slice(0, 4), left[4] + left[5]];
}
const lastNumbers = Object.values(result.stocks.s.numbersAtAge)[0].at(-1);
const next = aged(lastNumbers, fbar.value);
const byIces = (given, more = {}) =>
  against({ fbarTarget: 0.3, ...given }, { catchOptions: { ices: true, ...more } }).catchOptions[0];

test("ICES's rule takes the target above the trigger, and a share of it below", () => {
  expectClose(byIces({ ssbTrigger: 0.99 * mature(next) }).fbar.value, 0.3, 1e-6);
  const cut = byIces({ ssbTrigger: 4 * mature(next) });
  expectClose(
    [cut.ssbAtStart, cut.fbar.value, cut.ssb.value],
    [mature(next), 0.075, spawning(aged(next, 0.075), 0.075)],
    1e-6,
  );
});

test("it lowers F until the SSB ends at the limit, and closes the fishery if nothing else will do", () => {
  const after = (level) => spawning(aged(next, level), level);
  const limited = (ssbLimit) => byIces({ fbarTarget: 3, ssbTrigger: ssbLimit, ssbLimit });
  expectClose([limited(after(0.11)).fbar.value, limited(after(0.11)).ssb.value], [0.11, after(0.11)], 1e-6);
  const closed = limited(1.01 * after(0));
  expectClose([closed.catch.value, closed.ssb.value], [0, after(0)], 1e-6);
});

test("after an interim year, the rule looks at the SSB that this has left", () => {
  const later = aged(next, 0.5);
  const option = byIces({ ssbTrigger: 2 * mature(later) }, { interim: { fbar: 0.5 } });
  expectClose([option.year, option.ssbAtStart, option.fbar.value], [2026, mature(later), 0.15], 1e-6);
});

test("a projection can start from numbers over 1 + ρ", () => {
  const { adjusted } = assessment.advise({
    projections: { adjusted: { years: 1, fishing: { fbar: 0.2 }, mohnsRho: 0.25 } },
  }).projections;
  const numbers = aged(
    lastNumbers.map((n) => n / 1.25),
    fbar.value,
  );
  expectClose([adjusted.ssb.value[0], adjusted.mohnsRho.s], [spawning(numbers, 0.2), 0.25], 1e-6);
});

test.each([
  [{ referencePoints: { given: {} } }, /is empty/],
  [{ referencePoints: { given: { ssbLimit: 5, ssbTrigger: 4 } } }, /above ssbTrigger, 4. Are the two swapped/],
  [{ referencePoints: { overfishedBelow: 50 } }, /overfishedBelow/],
  [{ referencePoints: { ssbLimit: 5 } }, /ssbLimit goes under referencePoints.given/],
  [{ catchOptions: { interim: 3000 } }, /For a catch, write { catch: 3000 }/],
  [{ catchOptions: { ices: true } }, /needs fbarTarget and ssbTrigger/],
  [{ catchOptions: { pStar: [40] } }, /pStar/],
  [{ catchOptions: { pStar: [0.4], of: "msy" } }, /needs a stock–recruit curve/],
  [{ catchOptions: { pStar: [0.4], of: "given" } }, /needs referencePoints.given.fbarLimit or fbarTarget/],
  [{ catchOptions: { f: [0.4], cv: 0.6 } }, /is only for pStar/],
  [{ catchOptions: { rebuildBy: [2026], interim: "last" } }, /must be a year from 2027/],
  [{ projections: { p: { fishing: { rebuildBy: 10 } } } }, /is 10, but must be a year from 2026/],
  [{ projections: { p: { mohnsRho: "retrospective" } } }, /Run wham retro/],
  [{ projections: { p: { mohnsRho: -1 } } }, /mohnsRho/],
])("%j is refused", (request, message) => {
  expect(() => assessment.advise(request)).toThrow(message);
});

test("a request names what it drops of the fit's advice, and points in other units are warned of", () => {
  const before = assessment.withAdvice({
    referencePoints: { percentSpr: 30, given: { ssbLimit: 2e4 } },
    catchOptions: { f: [0.1], interim: "last", recruitment: "continue" },
  });
  const warningsOf = (request) => before.withAdvice(request).model.warnings.map(({ message }) => message);
  expect(warningsOf({ referencePoints: { given: { ssbLimit: 20 } }, catchOptions: { catch: [9000] } })).toEqual([
    expect.stringMatching(/is 20, about 1\/\d+ of the mean catch/),
    expect.stringContaining("no longer has percentSpr: 30."),
    expect.stringContaining("no longer has interim: last."),
  ]);
  expect(warningsOf({ projections: { p: {} } })).toEqual([]);
});

test("ICES's rule warns of a stock that spawns late", () => {
  const warned = (spawningTime) =>
    resolveModel(
      simulated({
        stocks: { s: { spawningTime } },
        referencePoints: { given: { ssbTrigger: 3e4, fbarTarget: 0.2 } },
        catchOptions: { ices: true },
      }),
    ).warnings.some(({ name }) => name === "late-spawning");
  expect([warned(0.1), warned(0.8)]).toEqual([false, true]);
});

test("in each year of a projection, the rule foresees next year's weights and this year's covariate's recruits", () => {
  const own = unfitted(simulated({ fbarAges: [4, 5, 6] }), {
    covariates: known(),
    stocks: {
      s: {
        maturity: [0.5, 0.6, 0.7, 0.9, 1, 1],
        ...recruiting({ effects: [{ covariate: "t", lag: 0, value: 0.5 }] }).stocks.s,
      },
    },
  });
  const weight = [1, 0.9, 0.7].map((k) => WEIGHT.map((w) => k * w));
  const limit = 0.8 * own.result.ssb.value.at(-1);
  const scenario = (fishing) => ({ fishing, covariates: { t: [0, 1, -1] }, stocks: { s: { weight } } });
  const advise = (fishing) =>
    own.advise({
      referencePoints: { given: { fbarTarget: 5, ssbTrigger: limit, ssbLimit: limit } },
      projections: { p: scenario(fishing) },
    }).projections.p;
  // The rule takes its own F to go on in the year after, so that is what is projected to check it.
  const second = advise([{ fbar: 0 }, "ices", "last"]).fbar.value[1];
  expectClose(advise([{ fbar: 0 }, { fbar: second }, { fbar: second }]).ssb.value[2], limit, 1e-6);
  // Beyond the last year, its weights and its covariate go on.
  const third = advise([{ fbar: 0 }, { fbar: 0 }, "ices"]).fbar.value[2];
  const longer = own.advise({
    projections: {
      p: {
        ...scenario([0, 0, third, third].map((fbar) => ({ fbar }))),
        covariates: { t: [0, 1, -1, -1] },
        stocks: { s: { weight: [...weight, weight[2]] } },
      },
    },
  }).projections.p;
  expectClose(longer.ssb.value[3], limit, 1e-6);
});

test("ICES's rule that was stored says so if a later request has taken one of its points away", () => {
  const stored = assessment.withAdvice({
    referencePoints: { given: { fbarTarget: 0.2, ssbTrigger: 3e4 } },
    projections: { p: { years: 1, fishing: "ices" } },
  });
  for (const given of [{ fbarTarget: 0.2 }, { ssbTrigger: 3e4 }])
    expect(stored.withAdvice({ referencePoints: { given } }).result.projections.p.reason).toMatch(
      /no fbarTarget or no ssbTrigger/,
    );
});
