// Covariates, fleets and indices. Their observations are placeholders, which a simulation replaces.
import { byYear, deviations, effects, parameter, parameterMap, table, varying } from "./idioms.js";
import { weightsOf } from "./stocks.js";

export function covariateOf(world, name) {
  const { dice, years } = world;
  const process = dice.pick([undefined, "ar1", "random-walk", "known"]);
  const center = dice.pick([undefined, false, true, true, 8]);
  const level = center ? 8.3 : 0.5;
  const isKnown = process === "known";
  if (isKnown) world.known.push(name);
  const beyond = dice.pick(isKnown ? [0, 0, 4] : [0, 0, -1, 2]);
  const year = Array.from({ length: years.length + 2 + beyond }, (_, k) => years[0] - 2 + k);
  const value = year.map((_, k) => (!isKnown && k === 6 && dice.chance(0.3) ? null : level + dice.between(-1, 1)));
  if (isKnown) return { process, center, data: { year, value } };
  const start = center ? 0.1 : level;
  const observationSd = dice.maybe(0.25, () => ({
    ...parameterMap(world, 0.15, 0),
    deviations: dice.maybe(0.3, () => deviations(world, { ...byYear(0.1), plain: true })),
  }));
  if (observationSd?.deviations) observationSd.deviations.value = undefined;
  return {
    process,
    center,
    data: { year, value, sd: observationSd ? undefined : 0.15 },
    observationSd,
    sd: parameter(world, process === "random-walk" ? 0.3 : 0.6, 0.7),
    ...(process === "random-walk"
      ? { initial: parameter(world, start, 0.7) }
      : { mean: parameter(world, start, 0.7), rho: parameter(world, 0.4, 0.5) }),
  };
}

const DOME = ["peak", "plateau", "logAscendingWidth", "logDescendingWidth", "logitFirst", "logitLast"];

/** By form, its parameters' names and values. */
function curvesOf({ ages, lengths }) {
  const [first] = ages;
  const logistic = ["midpoint", "width"];
  return {
    "age-specific": [ages, ages.map((_, a) => [0.3, 0.6, 1, 0.85, 0.7][a])],
    logistic: [logistic, [first + 1, 0.6]],
    "decreasing-logistic": [logistic, [first + 2.5, 1]],
    "double-logistic": [
      ["ascendingMidpoint", "ascendingWidth", "descendingMidpoint", "descendingWidth"],
      [first + 0.8, 0.5, first + 2.9, 1.2],
    ],
    "double-normal": [DOME, [first + 1.8, -2, 0.5, 1, -2, 0.3]],
    ...(lengths && {
      "length-logistic": [logistic, [32, 6]],
      "length-decreasing-logistic": [logistic, [55, 9]],
      "length-double-normal": [DOME, [42, -2, 5.5, 6, -2, 0.3]],
    }),
  };
}

export function blockOf(world) {
  const { dice, ages } = world;
  const curves = curvesOf(world);
  const form = dice.pick([...Object.keys(curves), "logistic", "logistic", "age-specific"]);
  const [names, value] = curves[form];
  const isByAge = form === "age-specific";
  const free = isByAge ? names.filter((_, a) => a !== 2) : names.slice(0, names.length > 4 ? 1 : 2);
  const axes = isByAge ? ["year", "age", "year age"] : ["year", "year parameter"];
  const scatter = dice.maybe(0.2, () => deviations(world, { axes, sd: 0.15, columns: free, takesOnly: true }));
  const isTied = isByAge && ages.length === 5 && dice.chance(0.3);
  return {
    form: form === "logistic" ? dice.maybe(0.5, form) : form,
    value,
    ...(dice.chance(0.6)
      ? {
          estimate: isTied ? [...free.slice(0, 2), free.slice(2)] : (names.length === 2 && dice.chance(0.3)) || free,
          prior: parameterMap(world, 0).prior,
        }
      : { estimate: false }),
    ...(form === "logistic" && dice.chance(0.2) && { lower: dice.maybe(0.5, 0.1), upper: [ages[0] + 3, 2] }),
    deviations: scatter && { ...scatter, only: scatter.only ?? free },
    effects: dice.maybe(0.15, () => effects(world, isByAge ? { ages: free } : { parameters: free })),
  };
}

const LIKELIHOODS = {
  multinomial: {},
  "dir-mult": { concentration: 150 },
  "dir-mult-linear": { concentration: 2 },
  "dirichlet-miss0": { concentration: 100 },
  "dirichlet-pool0": { concentration: 100 },
  "logistic-normal-miss0": { sd: 2 },
  "logistic-normal-ar1-miss0": { sd: 2, rho: 0.4 },
  "logistic-normal-pool0": { sd: 2 },
  "logistic-normal-01-infl": { zeroMidpoint: 0.002, zeroSlope: 2, sd: 0.2 },
  "logistic-normal-01-infl-2par": { zeroTrials: 200, sd: 0.2 },
  mvtweedie: { dispersion: 1, power: 1.3 },
};

/** Lengths have many zeros, and take only these. */
const OF_COUNTS = ["multinomial", "dir-mult", "dir-mult-linear"];

function likelihoodOf(world, choices = Object.keys(LIKELIHOODS)) {
  const { dice } = world;
  if (dice.chance(0.5)) return {};
  const likelihood = dice.pick(choices);
  const own = Object.entries(LIKELIHOODS[likelihood]);
  return {
    likelihood,
    ...Object.fromEntries(own.map(([name, value]) => [name, parameter(world, value, own.length === 1 ? 0.3 : 0)])),
  };
}

/** `sampled` are the years that have data. */
export function samplesOf(world, sampled, covered) {
  const { dice, ages, years, lengths, modelsWeight } = world;
  const composition = (width, choices) => ({
    ...likelihoodOf(world, choices),
    data: years.map((year) => new Array(width).fill(sampled.includes(year) ? 1 : 0)),
    sampleSize: dice.chance(0.7) ? 100 : years.map(() => dice.whole(60, 150)),
  });
  const someAges = () => (covered ? undefined : dice.maybe(0.1, ages.slice(1)));
  const ageComposition = dice.maybe(0.9, () => ({ ...composition(ages.length), ages: someAges() }));
  const ageAtLength =
    lengths &&
    dice.maybe(0.3, () => ({
      ...likelihoodOf(world, OF_COUNTS),
      ages: someAges(),
      data: sampled
        .filter((_, k) => k % 4 === 1)
        .flatMap((year) => [30, 40].map((length) => [year, length, 30, ...ages.map(() => 1)])),
    }));
  const weight = dice.maybe(modelsWeight ? 0.15 : 0.6, () => table(world, weightsOf(world)));
  const misread = (_, a) =>
    ages.map((_, b) => (a === b ? (a % (ages.length - 1) ? 0.8 : 0.9) : Math.abs(a - b) === 1 ? 0.1 : 0));
  return {
    weight,
    ageComposition,
    ageAtLength,
    lengthComposition:
      lengths && dice.maybe(0.7, () => composition((lengths.to - lengths.from) / lengths.by + 1, OF_COUNTS)),
    ageingError: (ageComposition || ageAtLength) && dice.maybe(0.12, ages.map(misread)),
    observedWeight:
      modelsWeight && !weight
        ? dice.maybe(0.6, { data: years.map((year) => ages.map(() => (sampled.includes(year) ? 1 : null))), cv: 0.1 })
        : undefined,
    sizeTime: dice.maybe(lengths || modelsWeight ? 0.3 : 0.03, () => dice.between(0.1, 0.9)),
    sdScale: dice.maybe(0.15, () => parameter(world, 1.3, 0)),
  };
}

function selectivityOf(world, name) {
  const { dice, years, blocks } = world;
  const block = (each) => {
    blocks[each] = blockOf(world);
    return each;
  };
  if (Object.keys(blocks).length > 0 && dice.chance(0.1)) return dice.pick(Object.keys(blocks));
  if (dice.chance(0.8)) return block(name);
  const change = dice.whole(4, years.length - 3);
  return [
    { years: [years[0], years[change - 1]], use: block(`${name}Early`) },
    { years: [years[change], years.at(-1)], use: block(`${name}Late`) },
  ];
}

const seriesOf = ({ dice }, year, error) => ({ year, value: year.map(() => 1), [dice.pick(["cv", "sd"])]: error });

export function fleetOf(world, name, region, isFirst) {
  const { dice, years, seasons, regions } = world;
  const closed = dice.maybe(0.15, () => (isFirst || dice.chance(0.5) ? [years[4], years[5]] : years.slice(-2)));
  const open = years.filter((year) => !closed?.includes(year));
  const lacksLast = dice.chance(0.06);
  const reported = lacksLast ? open.filter((year) => year < years.at(-1)) : open;
  const level = dice.between(0.1, 0.3);
  return {
    region: regions.length > 1 ? region : undefined,
    seasons: seasons.length > 1 ? dice.maybe(0.4, () => dice.some(seasons.map((_, t) => t + 1))) : undefined,
    closed: closed && [closed],
    catch: seriesOf(world, reported, 0.05),
    lastYearF: dice.maybe(lacksLast ? 0.7 : 0.02, () => dice.pick(["carried", "estimated"])),
    fishingMortality: { value: years.map((_, y) => dice.near(level * (1 + 0.5 * Math.sin(y / 2)), 0.2)) },
    catchMultiplier: dice.maybe(0.15, () => varying(world, 1.3, { free: 0, varies: 0.4, deviate: byYear(0.08) })),
    selectivity: selectivityOf(world, name),
    ...samplesOf(world, reported),
  };
}

export function indexOf(world, name, region) {
  const { dice, ages, years, regions, seasons } = world;
  const step = dice.pick([1, 1, 1, 2]);
  const sampled = years.filter((_, y) => y % step === 0 && (y > 2 || !world.startsLate));
  const covered = dice.maybe(0.15, () => dice.pick([ages.slice(1), ages.slice(0, -1)]));
  const samples = samplesOf(world, sampled, covered);
  if (samples.ageComposition) samples.ageComposition.units = dice.maybe(0.15, () => dice.pick(["numbers", "biomass"]));
  const isSimple = seasons.length === 1 && regions.length === 1;
  return {
    region: regions.length > 1 ? region : undefined,
    data: seriesOf(world, sampled, 0.12),
    units: dice.pick([undefined, "numbers", "biomass"]),
    time: dice.pick([undefined, 0, 0.15, 0.8, years.map(() => dice.between(0.55, 0.6)), isSimple ? -0.2 : 0.3]),
    ages: covered,
    catchability: {
      ...varying(world, 0.3, { free: 0.8, varies: 0.2, deviate: byYear(0.1) }),
      ...dice.maybe(0.1, { lower: 0.01, upper: 2 }),
    },
    selectivity: selectivityOf(world, name),
    ...samples,
  };
}
