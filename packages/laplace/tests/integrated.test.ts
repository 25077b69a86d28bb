// REML of y = Xβ + Zu + e, against what linear algebra gives.
import { add, mul } from "@wham-ts/autodiff";
import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { estimate, jointDraws, normal, Problem, Random } from "../src/index.js";

const [GROUPS, EACH] = [7, 5];
const random = new Random(3);
/** The covariate has mean 0 in each group, so the analysis of variance splits cleanly. */
const X = [-2, -1, 0, 1, 2];
const Y = Array.from({ length: GROUPS }, () => 1.5 * random.normal()).map((u) =>
  X.map((x) => 4 + 0.7 * x + u + random.normal()),
);

function model(context) {
  const [level, slope] = ["level", "slope"].map((name) => context.fixed(name, { start: 0 }));
  const [between, within] = ["between", "within"].map((name) => context.fixed(name, { start: 1, link: "log" }));
  Y.forEach((row, group) => {
    const u = context.latent({ name: "u", at: { group } }, normal(0, between));
    row.forEach((y, k) => {
      context.observe({ name: "y", at: { group, k } }, y, normal(add(add(level, u), mul(slope, X[k])), within));
    });
  });
  return { level: estimate(level), slope: estimate(slope), between, within };
}

const sum = (list) => list.reduce((a, b) => a + b, 0);
const means = Y.map((row) => sum(row) / EACH);
const level = sum(means) / GROUPS;
const xx = GROUPS * sum(X.map((x) => x * x));
const slope = sum(Y.flatMap((row) => row.map((y, k) => y * X[k]))) / xx;
const withinDf = GROUPS * (EACH - 1) - 1;
const withinSquare = sum(Y.flatMap((row, g) => row.map((y, k) => (y - means[g] - slope * X[k]) ** 2))) / withinDf;
const betweenSquare = (EACH * sum(means.map((mean) => (mean - level) ** 2))) / (GROUPS - 1);

const fit = new Problem(model, { integrated: ["level", "slope"] }).fit();

test("the variances are those of the analysis of variance, and the errors those of generalized least squares", () => {
  const found = fit.report(model);
  expectClose([found.within ** 2, found.between ** 2], [withinSquare, (betweenSquare - withinSquare) / EACH], 1e-6);
  expectClose([found.level.value, found.slope.value], [level, slope], 1e-6);
  expectClose(
    [found.level.se, found.slope.se],
    [Math.sqrt(betweenSquare / (GROUPS * EACH)), Math.sqrt(withinSquare / xx)],
    1e-6,
  );
});

test("the nll is the restricted one", () => {
  const df = GROUPS * EACH - 2;
  const twice =
    df * (1 + Math.log(2 * Math.PI)) +
    withinDf * Math.log(withinSquare) +
    (GROUPS - 1) * Math.log(betweenSquare) +
    Math.log(GROUPS * EACH * xx);
  expectClose(fit.nll, twice / 2, 1e-8);
});

test("joint draws have the errors of the estimates, whether these are fixed or integrated", () => {
  for (const each of [fit, new Problem(model).fit()]) {
    const { se } = each.report(model).level;
    const draw = jointDraws(each);
    const levels = Array.from({ length: 4000 }, () => draw(random).get("level"));
    expectClose(Math.sqrt(sum(levels.map((x) => (x - level) ** 2)) / levels.length) / se, 1, 0.04);
  }
});
