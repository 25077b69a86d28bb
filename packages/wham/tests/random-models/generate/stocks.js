import {
  byYear,
  deviations,
  each,
  effects,
  parameter,
  parameterMap,
  period,
  priorOf,
  table,
  varying,
} from "./idioms.js";

const RECRUITS = 10_000;
const lengthAt = (age) => 70 - 52 * Math.exp(-0.35 * (age - 1));

export const weightsOf = ({ ages }) => ages.map((_, a) => Number((1e-5 * lengthAt(a + 1) ** 3).toPrecision(4)));
export const maturitiesOf = ({ ages }) =>
  ages.map((age, a) => (age === 0 ? 0 : Number((1 / (1 + Math.exp(3 - 2 * a))).toPrecision(3))));

const sizeField = ({ ages }) => ({
  axes: ["age", "year age", "year age cohort"],
  sd: 0.03,
  columns: ages,
  plain: true,
});
const ofCurve = (world, value, free = 0.3) =>
  varying(world, value, {
    free,
    varies: 0.12,
    deviate: { axes: ["year", "cohort"], sd: 0.03 },
    effect: { size: 0.04 },
  });
const byAge = (world, value, free) => ({
  model: "by-age",
  ...varying(world, value, { free, deviate: sizeField(world), effect: { size: 0.03 } }),
});

export function growthOf(world) {
  const { dice, ages, growthModel: model } = world;
  const sd = parameter(world, [4, 7], 0.2);
  const lengths = ages.map((_, a) => Number(lengthAt(a + 1).toFixed(1)));
  if (model === "by-age") return { ...byAge(world, lengths, 0.2), sd };
  const referenceAge = dice.maybe(0.4, ages[1]);
  return {
    model,
    sd,
    rate: ofCurve(world, 0.35),
    asymptoticLength: ofCurve(world, 70),
    shape: model === "richards" ? ofCurve(world, 1.2, 0) : undefined,
    referenceLength: ofCurve(world, lengths[referenceAge || ages[0] === 0 ? 1 : 0]),
    referenceAge,
    shrinking: dice.maybe(0.2, () => dice.chance(0.3)),
    deviations: dice.maybe(0.15, () => deviations(world, sizeField(world))),
  };
}

function weightOf(world) {
  const { dice, modelsWeight, lengths } = world;
  if (!modelsWeight) return dice.chance(0.8) ? table(world, weightsOf(world)) : weightsOf(world);
  if (!lengths || dice.chance(0.2)) return byAge(world, weightsOf(world), 0);
  return {
    model: "length-weight",
    coefficient: ofCurve(world, 1e-5, 0),
    exponent: dice.chance(0.9) ? 3 : { value: 3, estimate: false, deviations: deviations(world, byYear(0.005)) },
    deviations: dice.maybe(0.15, () => deviations(world, sizeField(world))),
  };
}

function maturityOf(world) {
  const { dice, lengths } = world;
  if (lengths && dice.chance(0.5))
    return { model: "length-logistic", midpoint: parameter(world, 38, 0), width: parameter(world, 5, 0) };
  return dice.chance(0.7) ? table(world, maturitiesOf(world), 0.08, 1) : maturitiesOf(world);
}

function initialNumbersOf(world) {
  const { dice, ages, fullAge } = world;
  const value = ages.map((_, a) => dice.near(RECRUITS * Math.exp(-0.45 * a), 0.2));
  const model = dice.pick([undefined, undefined, "by-age", "equilibrium", "equilibrium", "random"]);
  if (model === "equilibrium")
    return {
      model,
      fullAge,
      recruitment: parameter(world, RECRUITS, 0.9),
      fishingMortality: dice.chance(0.2) ? 0 : parameter(world, 0.2, 0.3),
    };
  if (model === "random") {
    const scatter = deviations(world, { axes: ["age"], sd: 0.6, columns: ages });
    return { model, mean: parameter(world, RECRUITS / 2, 0.7), deviations: scatter, value: dice.maybe(0.7, value) };
  }
  return { model, ...parameterMap(world, value, world.regions.length > 1 ? 0.3 : 0.9) };
}

function curveOf(world, model) {
  const { dice } = world;
  if (model === "mean") return { mean: parameter(world, RECRUITS, 0.9) };
  const biologyYears = dice.maybe(0.3, () => period(world));
  // The shape of a curve is ill determined by a dozen years.
  const free = dice.pick([0, 0, 1]);
  if (dice.chance(0.4))
    return {
      biologyYears,
      steepness: parameter(world, model === "ricker" ? 1.2 : 0.7, free),
      unfishedRecruitment: parameter(world, 1.2 * RECRUITS, 1),
    };
  const [alpha, beta] = model === "ricker" ? [1.8, 4e-5] : [3, 2e-4];
  return { biologyYears, alpha: parameter(world, alpha, 1), beta: parameter(world, beta, free) };
}

const RECRUITMENTS = ["annual", "mean", "mean", "mean", "beverton-holt", "beverton-holt", "ricker", "random-walk"];

const HOWS = {
  mean: ["controlling"],
  "beverton-holt": ["controlling", "limiting", "masking"],
  ricker: ["controlling", "masking"],
};

function recruitmentOf(world, model, survival) {
  const isCoupled = survival?.coupled;
  const { dice, years, steady } = world;
  const value = years.slice(1).map(() => dice.near(RECRUITS, 0.4));
  if (model === "annual")
    return {
      model: dice.maybe(0.5, model),
      value,
      estimate: dice.chance(0.9),
      ...dice.maybe(0.05, () => ({ estimate: true, prior: priorOf(world) })),
    };
  const isWalk = model === "random-walk";
  const scatter = isCoupled
    ? { sd: survival.deviations.treatment === "penalized" ? 0.4 : parameter(world, 0.4, 0.5) }
    : deviations(world, { ...byYear(isWalk ? 0.15 : 0.4), steady: steady || isWalk, skipsFirstYear: true });
  const hasDensity = !scatter.blocks && scatter.estimate !== false;
  if (!steady && !isCoupled && hasDensity && dice.chance(0.15))
    Object.assign(scatter, { distribution: "student-t", degreesOfFreedom: dice.maybe(0.7, 8) });
  else if (!isCoupled && dice.chance(0.05)) scatter.distribution = "normal";
  const written = { model, deviations: scatter, value: scatter.value ? undefined : dice.maybe(0.8, value) };
  if (isWalk) return written;
  const mayAdjust =
    scatter.treatment === "penalized" && hasDensity && scatter.year !== "random-walk" && !scatter.distribution;
  return {
    ...written,
    ...curveOf(world, model),
    effects: dice.maybe(0.5, () => effects(world, { hows: HOWS[model] })),
    biasAdjustment: mayAdjust ? dice.pick([false, true, true, value.map(() => dice.between(0, 1))]) : undefined,
  };
}

function survivalOf(world, coupled, away) {
  const { dice, ages, steady } = world;
  const field = () =>
    deviations(world, {
      axes: ["year age"],
      sd: dice.pick([0.1, 0.1, 0.2, 0.6]),
      columns: ages.slice(1),
      plain: coupled,
      steady,
      skipsFirstYear: true,
      sdByColumn: true,
    });
  const own = field();
  const starts = () =>
    own.value || own.blocks
      ? undefined
      : table(
          world,
          ages.map((_, a) => RECRUITS * Math.exp(-0.45 * a)),
        );
  const regions =
    away &&
    dice.maybe(0.4, () => ({ [away]: dice.chance(0.7) || !starts() ? { deviations: field() } : { value: starts() } }));
  return {
    deviations: own,
    coupled: coupled || dice.maybe(0.1, false),
    value: regions ? undefined : dice.maybe(0.4, starts),
    regions,
  };
}

/** `present` are the ages that deviations and effects may be limited to. */
function mortalityOf(world, model, present = world.ages) {
  const { dice, ages } = world;
  if (model === "weight")
    return {
      model,
      ...varying(world, 0.2, { free: 0.1, deviate: byYear(0.1) }),
      exponent: parameter(world, 0.3, 0),
      weight: dice.maybe(0.3, () => table(world, weightsOf(world))),
    };
  const falling = ages.map((_, a) => Number((0.35 - 0.04 * a).toFixed(2)));
  const written = varying(world, dice.pick([0.25, falling]), {
    free: 0,
    deviate: { axes: ["year", "age", "year age"], sd: 0.12, columns: ages, takesOnly: present },
    effect: { ages: present },
  });
  if (!written.deviations && !written.prior && dice.chance(0.2)) written.value = table(world, falling);
  if (!written.prior && dice.chance(0.12)) written.estimate = written.value === 0.25 || [ages.slice(1)];
  return { model, ...written };
}

function movementOf(world, home, away, staysAway) {
  const { dice, ages, seasons } = world;
  const timing = staysAway ? dice.pick([undefined, "sequential", "simultaneous"]) : undefined;
  const move = (from, to, value, when) => ({
    from,
    to,
    seasons: when,
    ...varying(world, dice.chance(0.2) ? ages.map(() => dice.near(value)) : value, {
      free: 0,
      varies: 0.15,
      deviate: { axes: ["year", "age", "year age"], sd: 0.2, columns: ages, takesOnly: ages.slice(1) },
      effect: { ages: ages.slice(1) },
    }),
  });
  const last = seasons.length;
  return {
    [dice.chance(0.2) ? "form" : "timing"]: timing,
    moves: {
      out: move(home, away, 0.25, staysAway ? dice.maybe(0.4, [1]) : [1]),
      back: move(away, home, 0.4, staysAway ? dice.maybe(0.4, [last]) : [last]),
    },
    mustLeave: staysAway ? undefined : { [away]: [last] },
  };
}

/** A stock that `moves` visits the other region. */
export function stockOf(world, home, moves) {
  const { dice, ages, years, regions, seasons, lengths } = world;
  const away = moves ? regions.find((region) => region !== home) : undefined;
  const staysAway = moves && (seasons.length === 1 || world.isAlone || dice.chance(0.3));
  // Two stocks have MSY, and can share parameters, only if their recruitment is of one kind.
  const model = (dice.chance(0.5) && world.lastRecruitment) || dice.pick(RECRUITMENTS);
  world.lastRecruitment = model;
  const hasSurvival = model !== "annual" && dice.chance(0.4);
  const coupled = hasSurvival && dice.chance(0.35);
  const naturalMortality = mortalityOf(world, dice.pick([undefined, undefined, undefined, "by-age", "weight"]));
  if (moves && dice.chance(0.3))
    naturalMortality.regions = {
      [away]: dice.chance(0.3) ? 0.3 : mortalityOf(world, naturalMortality.model, ages.slice(1)),
    };
  const survival = hasSurvival ? survivalOf(world, coupled, staysAway ? away : undefined) : undefined;
  return {
    region: home,
    presence: staysAway ? each([away], () => ages.slice(1)) : undefined,
    spawningTime: dice.pick([undefined, 0.1, 0.1, 0.7, years.map(() => dice.between(0.05, 0.2))]),
    growth: lengths && growthOf(world),
    weight: weightOf(world),
    maturity: maturityOf(world),
    initialNumbers: initialNumbersOf(world),
    recruitment: recruitmentOf(world, model, survival),
    survival,
    naturalMortality,
    movement: moves ? movementOf(world, home, away, staysAway) : undefined,
  };
}
