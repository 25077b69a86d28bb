import { peeled, resolveModel, withAdvice } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { stochasticProjections } from "../../../simulation/src/index.js";
import { inOrder } from "../../src/advice/decisions.js";
import { fitModel, Prepared } from "../../src/index.js";
import { simulated } from "../small-stock.js";

// Ten years keep the many futures quick.
const model = peeled(resolveModel(simulated({ referencePoints: {} })), 20);
const assessment = fitModel(model);
const asked = assessment.withAdvice({
  referencePoints: { given: { ssbTarget: 1.1 * assessment.result.ssb.value.at(-1) } },
  projections: {
    buffered: { fishing: [{ catch: 3000 }, { pStar: 0.4 }] },
    plan: { fishing: { rebuildBy: 2008, chance: 0.75 } },
    plain: { years: 1, fishing: { f: 0.3 } },
  },
});
const { scenarios } = await stochasticProjections(asked, { estimates: true, replicates: 2000, seed: 7 });

test("P* with a given CV is the catch at the reference point, times a lognormal quantile", () => {
  const [atPoint, buffered] = assessment.advise({ catchOptions: { spr: [1], pStar: [0.4], cv: 0.6 } }).catchOptions;
  // z(0.4) is −0.2533471, and √log(1.36) is 0.5545130.
  expectClose(buffered.catch.value / atPoint.catch.value, 0.8689374, 1e-6);
});

test("P* is the share that overfish among 2,000 other futures that draw the estimates", () => {
  const { overfishing, everOverfishing } = scenarios.buffered.risks.spr;
  expect(Math.abs(overfishing[1] - 0.4)).toBeLessThan(0.03);
  expect(everOverfishing).toBeGreaterThanOrEqual(Math.max(...overfishing));
});

test("the futures of a P* give every option's chance of overfishing", () => {
  const options = assessment.advise({ catchOptions: { f: [0, 2], pStar: [0.3] } }).catchOptions;
  expectClose(
    options.map(({ spr }) => spr.simulatedOverfishing),
    [0, 1, 0.3],
    0.002,
  );
});

test("a rebuilding plan has one F, with which the given share of those futures reach the target", () => {
  const { years, fullF } = asked.result.projections.plan;
  expect(years).toEqual([2005, 2008]);
  expectClose(fullF.value, new Array(4).fill(fullF.value[0]));
  expect(Math.abs(scenarios.plan.risks.given.atTarget[3] - 0.75)).toBeLessThan(0.03);
});

test("a plan that not even a closure would meet says how near it comes", () => {
  const [option] = assessment.advise({
    referencePoints: { given: { ssbTarget: 1e6 } },
    catchOptions: { rebuildBy: [2007] },
  }).catchOptions;
  expect(option.reason).toMatch(
    /no F rebuilds the stock by 2007 with a chance of 50%: without fishing the chance is 0%/,
  );
});

test("without standard errors P* has no answer, unless its CV is given", () => {
  const start = new Prepared(model).unfitted();
  expect(start.advise({ catchOptions: { pStar: [0.4] } }).catchOptions[0].reason).toMatch(/needs standard errors/);
  expect(start.advise({ catchOptions: { pStar: [0.4], cv: 1 } }).catchOptions[0].catch.value).toBeGreaterThan(0);
});

test("an option after interim years is the projection that goes through them", () => {
  const interim = [{ catch: 3000 }, "last"];
  const found = assessment.advise({
    catchOptions: { interim, f: [0.3] },
    projections: { same: { fishing: [...interim, { f: 0.3 }, { f: 0.3 }] } },
  });
  const [[option], { same }] = [found.catchOptions, found.projections];
  expect([option.year, found.interim.years]).toEqual([2007, [2005, 2006]]);
  expectClose([...found.interim.catch.value, option.catch.value], same.catch.value.slice(0, 3));
  expectClose([...found.interim.ssb.value, option.ssb.value], same.ssb.value.toSpliced(2, 1));
});

test("futures that draw the estimates have the spread that the standard errors give", () => {
  const [{ p05, p95 }] = scenarios.plain.ssb;
  expectClose(Math.log(p95 / p05) / (2 * 1.644854) / asked.result.projections.plain.ssb.logSe[0], 1, 0.06);
});

test("a list that ends in a plan runs to its year, and no other rule may break it off", () => {
  const plan = { rebuildBy: 2009 };
  const kindsOf = (fishing) =>
    withAdvice(model, { projections: { p: { fishing } } }).advice.projections[0].fishing.map(({ kind }) => kind);
  expect(kindsOf([{ catch: 3000 }, plan])).toEqual(["catch", "rebuild", "rebuild", "rebuild", "rebuild"]);
  expect(kindsOf([plan, plan, plan, plan, plan, "last"]).at(-1)).toBe("last");
  expect(() => kindsOf([plan, plan, "last"])).toThrow(/rule for 2007, while the rebuilding plan/);
});

test("a catch that nearly empties the stock is no safer than a smaller one", () => {
  const catchOptions = { f: [0.9, 4, 15] };
  const options = assessment.advise({
    referencePoints: { given: { ssbLimit: 30000, fbarLimit: 0.3 } },
    catchOptions,
  }).catchOptions;
  expect([options[0].futures, options[2].futures]).toEqual([undefined, 400]);
  for (const risk of [({ spr }) => spr.overfishing, ({ spr }) => spr.overfished, ({ given }) => given.overfished]) {
    const [low, middle, high] = options.map(risk);
    expect([middle > low - 0.01, high > middle - 0.01, high > 0.98]).toEqual([true, true, true]);
  }
});

test("a few futures without an answer are passed over, but not more than one in twenty", () => {
  const answers = (lacking) =>
    inOrder(Array.from({ length: 40 }, (_, k) => (k < lacking ? { reason: `r${k}` } : 45 - k)));
  expect([...answers(2)]).toEqual(Array.from({ length: 38 }, (_, k) => 6 + k));
  expect(answers(3).reason).toMatch(/no answer in 3 of 40 draws of the estimates, where r0$/);
});

test("P* goes by the limit of the given points, or else their target, and is of its own year", () => {
  const ratio = (given, fbar) => {
    const [atPoint, buffered] = assessment.advise({
      referencePoints: { given },
      catchOptions: { interim: { catch: 3000 }, fbar: [fbar], pStar: [0.4], of: "given", cv: 0.6 },
    }).catchOptions;
    return buffered.catch.value / atPoint.catch.value;
  };
  expectClose(
    [ratio({ fbarTarget: 0.2, fbarLimit: 0.3 }, 0.3), ratio({ fbarTarget: 0.2 }, 0.2)],
    [0.8689374, 0.8689374],
    1e-6,
  );
});

test("a rule that asks for a chance, after a year that has no answer, gives that year's reason", () => {
  const start = new Prepared(model).unfitted();
  for (const rule of [{ pStar: 0.4 }, { rebuildBy: 2008 }]) {
    const { advice } = start.withAdvice({ projections: { p: { fishing: [{ catch: 1e9 }, rule] } } });
    expect(advice.projections[0].fishing[1].reason).toMatch(/^[a-z].*more than the stock can give/);
  }
});

test("two P* in a row are each decided for their own year, and a P* with a CV simulates no chances", () => {
  const rule = { pStar: 0.5, cv: 0.6 };
  const { projections, catchOptions } = assessment.advise({
    projections: {
      halves: { fishing: [rule, rule] },
      point: { years: 2, fishing: { f: assessment.result.referencePoints.spr.static.f.value } },
    },
    catchOptions: { pStar: [0.4], cv: 0.6 },
  });
  expectClose(projections.halves.catch.value, projections.point.catch.value, 1e-6);
  expect(catchOptions[0].spr.simulatedOverfishing).toBeUndefined();
});

test("one P* among other rules and scenarios is decided", () => {
  const { advice } = assessment.withAdvice({
    projections: { plain: {}, mixed: { fishing: ["last", { pStar: 0.4, cv: 0.6 }] } },
  });
  expect(advice.projections[1].fishing.map(({ kind }) => kind)).toEqual(["last", "catch"]);
});
