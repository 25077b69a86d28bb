import { AVERAGED } from "@wham-ts/model";
import { each, period, range, table } from "./idioms.js";
import { maturitiesOf, weightsOf } from "./stocks.js";

function averageYearsOf(world, own) {
  const { dice } = world;
  if (dice.chance(0.5)) return period(world);
  const inputs = [...AVERAGED, ...own].filter(() => dice.chance(0.25));
  return { default: dice.maybe(0.5, () => period(world)), ...each(inputs, () => period(world)) };
}

const typical = ({ dice }, { data }) => data.value[0] + dice.between(-0.3, 0.3);

/** Some of the covariates, or all that `must` be, each with a choice. */
function byCovariate(world, { covariates = {} }, must, choose) {
  const names = Object.keys(covariates).filter((name) => must(covariates[name]) || world.dice.chance(0.35));
  return names.length > 0 ? each(names, (name) => choose(covariates[name])) : undefined;
}

export const hasCurves = ({ stocks }) =>
  Object.values(stocks).every(({ recruitment }) =>
    ["beverton-holt", "ricker", "hockey-stick"].includes(recruitment.model),
  );

function ruleOf(world, file) {
  const { dice } = world;
  const fleets = Object.keys(file.fleets);
  const amounts = (low, high) =>
    dice.chance(0.7) ? dice.between(low, high) : each(fleets, () => dice.between(low, high) / fleets.length);
  return dice.pick([
    "last",
    "average",
    "spr",
    { spr: dice.between(0.5, 1.2) },
    { f: amounts(0.1, 0.5) },
    { catch: amounts(500, 1500) },
    { catch: dice.between(500, 1500), shares: each(fleets, (_, f) => 2 + f) },
    ...(hasCurves(file) ? ["msy", { msy: dice.between(0.5, 1) }] : []),
  ]);
}

function assumptionsOf(world, file, count) {
  const { dice } = world;
  const future = { ...world, years: Array.from({ length: count }) };
  const goesOn = () => dice.maybe(0.15, () => dice.pick(["average", "continue"]));
  const isAnnual = file.referencePoints.recruitment?.years === "annual";
  return {
    averageYears: dice.maybe(0.4, () => averageYearsOf(world, ["recruitment", "survival", "covariates", "growth"])),
    recruitment: dice.maybe(0.5, () => dice.pick(["continue", "average", "none", ...(isAnnual ? [] : ["reference"])])),
    survival: dice.maybe(0.3, () => dice.pick(["continue", "average", "none"])),
    naturalMortality: goesOn(),
    movement: goesOn(),
    extraMortality: goesOn(),
    growth: goesOn(),
    covariates: byCovariate(
      world,
      file,
      ({ process }) => process === "known",
      (covariate) =>
        dice.pick([
          "last",
          "average",
          future.years.map(() => typical(world, covariate)),
          ...(covariate.process === "known" ? [] : ["continue"]),
        ]),
    ),
    stocks: dice.maybe(0.12, () =>
      each([dice.pick(Object.keys(file.stocks))], () => ({
        maturity: table(future, maturitiesOf(world), 0.08, 1),
        weight: dice.maybe(0.7, () => table(future, weightsOf(world))),
      })),
    ),
    fleets: dice.maybe(0.1, () =>
      each([dice.pick(Object.keys(file.fleets))], () => ({ weight: table(future, weightsOf(world)) })),
    ),
  };
}

function referencePointsOf(world, file) {
  const { dice, steady } = world;
  const use = dice.pick([undefined, "estimated", "predicted", steady ? "expected" : undefined]);
  const stocks = Object.keys(file.stocks);
  return {
    percentSpr: dice.maybe(0.3, () => dice.whole(30, 50)),
    averageYears: dice.maybe(0.4, () => averageYearsOf(world, ["stockRecruit"])),
    recruitment: dice.maybe(0.5, () => ({
      use,
      years: dice.pick([undefined, period(world), use === "expected" ? range(world) : "annual"]),
    })),
    stockWeights: dice.maybe(stocks.length > 1 ? 0.4 : 0.02, () => each(stocks, (_, s) => 1 + s)),
    covariates: byCovariate(
      world,
      file,
      () => false,
      (covariate) => (covariate.process === "random-walk" || dice.chance(0.6) ? typical(world, covariate) : "expected"),
    ),
  };
}

export function adviceOf(world, population) {
  const { dice } = world;
  const referencePoints = referencePointsOf(world, population);
  const file = { ...population, referencePoints };
  const scenario = () => {
    const years = dice.pick([undefined, 2, 4]);
    const count = years ?? 3;
    const fishing = dice.chance(0.25) ? Array.from({ length: count }, () => ruleOf(world, file)) : ruleOf(world, file);
    return { years, fishing, ...assumptionsOf(world, file, count) };
  };
  return {
    referencePoints,
    projections: each(dice.chance(0.2) ? ["next", "other"] : ["next"], scenario),
    catchOptions: dice.maybe(0.3, () => ({
      [dice.pick(["f", "spr", ...(hasCurves(file) ? ["msy"] : [])])]: [dice.between(0.3, 0.9)],
      catch: dice.maybe(0.5, () => [dice.between(500, 1500)]),
      ...assumptionsOf(world, file, 2),
    })),
  };
}
