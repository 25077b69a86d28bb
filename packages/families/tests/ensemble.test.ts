import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fitModel } from "@wham-ts/assessment";
import { examples } from "@wham-ts/tooling/command";
import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { explore, loadFamily } from "../src/index.js";
import { quantile } from "../src/mixture.js";
import { cod, discarding, family, HOPELESS, MORTALITY } from "./cod.js";

/** The normal distribution function, by Simpson's rule. */
function phi(z) {
  const [steps, end] = [2000, Math.max(-10, Math.min(10, z))];
  let sum = 0;
  for (let k = 0; k <= steps; k++)
    sum += (k % steps === 0 ? 1 : 2 + 2 * (k % 2)) * Math.exp(-(((end * k) / steps) ** 2) / 2);
  return 0.5 + (sum * end) / (3 * steps * Math.sqrt(2 * Math.PI));
}
const below =
  (x) =>
  ({ value, logSe }) =>
    phi(Math.log(x / value) / logSe);
const ensembleOf = async (ensemble, m = MORTALITY) => {
  const { fits, result } = await explore(family({ choices: { m }, ensemble }));
  return { ...result.ensemble, alone: fits.map(({ model }) => fitModel(model)) };
};

test("a quantile of a mixture has that share below it", () => {
  const part = fc.record({ weight: between(0.1, 1), value: between(0.2, 5), logSe: between(0.05, 1) });
  forAll(
    fc.tuple(fc.array(part, { minLength: 1, maxLength: 4 }), between(0.01, 0.99)),
    ([raw, p]) => {
      const whole = raw.reduce((sum, { weight }) => sum + weight, 0);
      const parts = raw.map((each) => ({ ...each, weight: each.weight / whole }));
      expectClose(
        parts.reduce((sum, each) => sum + each.weight * below(quantile(parts, p))(each), 0),
        p,
        1e-7,
      );
    },
    40,
  );
  expectClose(
    quantile(
      [1, 100].map((value) => ({ weight: 0.5, value, logSe: 0.01 })),
      0.5,
    ),
    10,
    1e-6,
  );
});

test("on two models, the probabilities are those of a hand calculation", async () => {
  const { weights, status, catchOptions, alone } = await ensembleOf({
    weights: { low: 1, high: 3 },
    catchOptions: { catch: [330], spr: [1] },
  });
  expect(weights).toEqual({ low: 0.25, high: 0.75 });
  const mixed = ([low, high]) => 0.25 * low + 0.75 * high;
  const chances = (standings) => [
    mixed(standings.map(({ ssbRatio }) => below(0.5)(ssbRatio))),
    1 - mixed(standings.map(({ fRatio }) => below(1)(fRatio))),
  ];
  const own = alone.map((fit) => fit.advise({ catchOptions: { spr: [1] } }));
  expectClose(
    status.spr.ratios.map(({ chance }) => chance),
    chances(own.map((each) => each.status.spr)),
    1e-8,
  );
  expectClose(status.spr.kobe.both + status.spr.kobe.overfishingOnly, status.spr.ratios[1].chance, 1e-8);
  expectClose(mixed(own.map((each) => below(status.spr.ratios[0].upper)(each.status.spr.ssbRatio))), 0.975, 1e-7);
  expectClose(mixed(own.map((each) => below(catchOptions[1].catch.value)(each.catchOptions[0].catch))), 0.5, 1e-7);
  for (const { catch: quota, spr } of catchOptions) {
    const taken = alone.map((fit) => fit.advise({ catchOptions: { catch: [quota.value] } }).catchOptions[0].spr);
    expectClose([spr.overfished, spr.overfishing], chances(taken), 1e-8);
    expect(Math.abs(taken[0].overfishing - taken[1].overfishing)).toBeGreaterThan(0.1);
  }
});

test("AIC weights go as exp(−AIC / 2), and a failed fit is left out and named", async () => {
  const { weights, leftOut, alone } = await ensembleOf(
    { weights: "aic", catchOptions: { f: [0] } },
    { ...MORTALITY, free: HOPELESS },
  );
  const odds = Math.exp((alone[1].result.aic - alone[0].result.aic) / 2);
  expectClose(Object.values(weights), [odds / (1 + odds), 1 / (1 + odds)]);
  expect(leftOut).toEqual([{ name: "free", reason: "it did not converge" }]);
  expect(await ensembleOf("equal", { free: HOPELESS })).toMatchObject({ weights: {}, catchOptions: [] });
});

test("an ensemble of one model gives that model's own table", async () => {
  const { catchOptions, alone } = await ensembleOf({ without: ["high"] });
  const numbers = ({ catch: quota, ssb, spr }) => [quota.value, ssb.value, spr.overfishing, spr.overfished];
  expectClose(catchOptions.map(numbers), alone[0].advise({ catchOptions: {} }).catchOptions.map(numbers), 1e-7);
});

test.for(["dead", "total"])(
  "with catch options on the basis %s, the ensemble's catches are on that basis",
  async (name) => {
    const asked = { interim: { catch: 250 }, catch: [300], spr: [1] };
    const { basis, catchOptions, alone } = await ensembleOf("equal", { one: discarding(name, asked) });
    const own = catchOptions.map(({ option }) => alone[0].result.catchOptions.find((each) => each.option === option));
    const risks = ({ ssb, spr }) => [ssb.value, spr.overfishing, spr.overfished];
    expectClose(catchOptions.map(risks), own.map(risks), 1e-6);
    const { value, logSe } = own[1].deadCatch;
    const quota = name === "dead" ? value : own[1].catch.value + own[1].discards.value;
    expect(basis).toBe(name);
    expectClose([catchOptions[0].catch.value, catchOptions[1].catch.value], [300, quota], 1e-7);
    if (name === "dead") expectClose(catchOptions[1].catch.upper, value * Math.exp(1.959964 * logSe), 1e-6);
  },
);

test("a catch is the reported one, and a model that cannot give it counts as the worst case", async () => {
  const hidden = { fleets: { trawl: { catchMultiplier: 1.5 } } };
  const big = cod({ initialNumbers: [9000, 6000, 8000], recruitment: { mean: 9000 } });
  const { catchOptions, alone } = await ensembleOf({ catchOptions: { catch: [200, 3000] } }, { hidden, big });
  const own = alone.map((fit) => fit.advise({ catchOptions: { catch: [200, 3000] } }).catchOptions);
  expectClose(catchOptions[0].models.hidden.overfishing, own[0][0].spr.overfishing, 1e-8);
  expect(catchOptions[1].cannotGive).toEqual(["hidden"]);
  expectClose(catchOptions[1].spr.overfishing, 0.5 + own[1][1].spr.overfishing / 2, 1e-8);
  expect(catchOptions[1].ssb.lower).toBe(0);
});

test("a simulated median that is far from its path stands beside it", async () => {
  const wild = { stocks: { groundfish: { survival: { deviations: { sd: 0.9 } } } } };
  const files = (name) => ({ name, content: readFileSync(join(examples, "groundfish", name)) });
  const ensemble = { catchOptions: { catch: [20000] } };
  const { fits, result } = await explore(
    loadFamily({ format: 1, model: "stock.yaml", choices: { sd: { wild } }, ensemble }, { files }),
  );
  const [own] = fits[0].assessment.advise(ensemble).catchOptions;
  expect(own.medianSsb).toBeGreaterThan(1.2 * own.ssb.value);
  expectClose(result.ensemble.catchOptions[0].medianSsb, own.medianSsb, 1e-7);
});
