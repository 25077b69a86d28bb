// Shared recruitment, two sexes, discards and tags, put into a third of the skeletons. They have dice of their own, so the
// other models stay as they are.
import { rowsOf } from "@wham-ts/model";
import { isMap } from "@wham-ts/model/lists";
import { diceOf } from "../dice.js";
import { byYear, each, parameter, parameterMap, period, table, varying } from "./idioms.js";
import { blockOf, samplesOf } from "./sources.js";
import { growthOf, maturitiesOf, weightsOf } from "./stocks.js";

const KINDS = ["ageComposition", "lengthComposition", "ageAtLength"];
const valuesOf = (map) => Object.values(map ?? {});
const scenariosOf = (file) => [...valuesOf(file.projections), ...(file.catchOptions ? [file.catchOptions] : [])];
const lighter = (world, factor) =>
  table(
    world,
    weightsOf(world).map((weight) => factor * weight),
  );
const pickKinds = (samples) => each(KINDS, (kind) => samples[kind]);
/** A source, and the parts of its catch that have compositions of their own. */
export const partsOf = (source) => [source, source.discards, source.unsorted].filter(Boolean);

/** The inline rows of a table of compositions, as one list or as one for each sex. */
export const tablesOf = (samples) => (isMap(samples?.data) ? valuesOf(samples.data) : [samples?.data ?? []]);

const hasWeightsByLength = ({ stocks }) =>
  valuesOf(stocks).every(
    ({ weight, male }) => weight.model === "length-weight" && (!male?.weight || isMap(male.weight)),
  );

function shareRecruits(world, stock) {
  const { dice, regions, ages } = world;
  const away = regions.find((region) => region !== stock.region);
  // Fish that must come home each year cannot be away on 1 January.
  const canSettle = stock.presence || (!stock.movement && stock.initialNumbers.model !== "diffuse");
  if (canSettle && dice.chance(0.85)) {
    const share = varying(world, 0.6, { free: world.isAlone ? 0.5 : 0, varies: 0.4, deviate: byYear(0.3) });
    stock.recruitment.shares = { [stock.region]: 1, [away]: share };
    stock.presence = dice.maybe(0.3, { [away]: ages });
  }
  if (stock.movement || stock.recruitment.shares)
    stock.spawningRegions = dice.pick([undefined, [stock.region], regions]);
}

/** Of some parameters of an owner, each gets an offset with this chance. Bare numbers become maps. */
function offset(world, owner, keys, chance, size = 0.15) {
  const { dice } = world;
  for (const key of keys.filter((name) => owner?.[name] !== undefined && dice.chance(chance))) {
    if (!isMap(owner[key])) owner[key] = { value: owner[key], estimate: false };
    owner[key].maleOffset = parameter(world, dice.pick([-1, 1]) * dice.between(size / 2, size), 0.1);
  }
}

function splitStock(world, stock) {
  const { dice } = world;
  const { growth, weight, maturity } = stock;
  const lighterFish = () => {
    if (!isMap(weight) || dice.chance(0.15)) return lighter(world, 0.8);
    return weight.model === "by-age"
      ? parameterMap(
          world,
          weightsOf(world).map((each) => 0.8 * each),
          0,
        )
      : { coefficient: 9e-6 };
  };
  const otherGrowth = () => {
    if (dice.chance(0.3)) return growthOf(world);
    return growth.model === "by-age" ? { sd: [3.5, 6] } : { rate: parameter(world, 0.4, 0.2) };
  };
  const male = {
    naturalMortality: dice.maybe(0.3, () => dice.pick([0.3, varying(world, 0.3, { free: 0, deviate: byYear(0.1) })])),
    growth: growth && dice.maybe(0.5, otherGrowth),
    weight: dice.maybe(world.modelsWeight ? 0.3 : 0.7, lighterFish),
    maturity: dice.maybe(0.4, () => (isMap(maturity) ? { midpoint: 33 } : table(world, maturitiesOf(world), 0.08, 1))),
  };
  // Observed weights need modelled ones.
  if (world.modelsWeight && Array.isArray(male.weight)) male.weight = undefined;
  if (!male.naturalMortality) offset(world, stock, ["naturalMortality"], 0.5);
  const { regions: elsewhere = {} } = stock.naturalMortality;
  if (!male.naturalMortality) offset(world, elsewhere, Object.keys(elsewhere), 0.6);
  if (growth && !male.growth) {
    offset(world, growth, ["rate", "asymptoticLength", "referenceLength", "sd"], 0.4, 0.1);
    if (growth.model === "by-age") offset(world, stock, ["growth"], 0.6, 0.1);
  }
  if (male.growth?.model && dice.chance(0.5))
    for (const each of [growth, male.growth]) each.sd = { value: [4, 7], shared: "spread" };
  if (isMap(weight) && !male.weight)
    offset(world, ...(weight.model === "by-age" ? [stock, ["weight"]] : [weight, ["coefficient"]]), 0.6);
  if (isMap(maturity) && !male.maturity) offset(world, maturity, ["midpoint", "width"], 0.6);
  offset(world, stock.movement?.moves, ["out"], 0.4, 0.5);
  stock.male = valuesOf(male).some(Boolean) ? male : undefined;
  stock.spawners = dice.pick([undefined, undefined, "female", "both"]);
  stock.recruitment.femaleShare = dice.maybe(0.4, () => varying(world, 0.45, { free: 0, deviate: byYear(0.2) }));
}

/** Some years of a table are of both sexes, and the others by sex; or of the females alone. */
function splitSamples(world, samples, kind) {
  const { dice, years } = world;
  const { data, likelihood = "" } = samples;
  const change = dice.pick([0, 0, 5]);
  const some = (isSexed) =>
    kind === "ageAtLength"
      ? data.filter(([year]) => year - years[0] >= change === isSexed)
      : data.map((row, y) => row.map((x) => (y >= change === isSexed ? x : 0)));
  samples.data = { female: some(true), male: dice.maybe(0.9, some(true)), both: change > 0 ? some(false) : undefined };
  for (const [sex, rows] of Object.entries(samples.data)) if (rows?.length === 0) samples.data[sex] = undefined;
  if (kind === "ageAtLength") return;
  if (samples.data.male)
    samples.sexes = /pool0|ar1/.test(likelihood) ? "separate" : dice.pick([undefined, "joint", "separate"]);
  const sizes = (rows) => rows?.map((row) => (row.some(Boolean) ? dice.whole(40, 80) : 0));
  if (dice.chance(0.25)) samples.sampleSize = each(Object.keys(samples.data), (sex) => sizes(samples.data[sex]));
}

function splitSource(world, file, name, source) {
  const { dice } = world;
  if (["ssb", "exploitable-biomass"].includes(source.measures)) return;
  const own = (key, block) => {
    file.selectivity[`${name}${key}`] = block;
    return `${name}${key}`;
  };
  const male = {
    selectivity: source.selectivity && dice.maybe(0.25, () => own("Males", blockOf(world))),
    selectivityScale: dice.maybe(0.25, () => parameter(world, 0.8, 0)),
    weight: source.observedWeight ? undefined : dice.maybe(source.weight ? 0.6 : 0.1, () => lighter(world, 0.8)),
    retention: source.retention && dice.maybe(0.25, () => own("KeptMales", retentionOf(world, source))),
    discardWeight: source.retention && dice.maybe(0.25, () => lighter(world, 0.6)),
  };
  source.male = valuesOf(male).some(Boolean) ? male : undefined;
  for (const key of ["selectivity", "retention"]) {
    const block = !male[key] && file.selectivity?.[source[key]];
    if (block && dice.chance(0.35))
      block.maleOffset = dice.pick([0.1, { value: block.value.map(() => dice.between(0.05, 0.15)), estimate: false }]);
  }
  if (isMap(source.discards?.mortality)) offset(world, source.discards, ["mortality"], 0.4, 0.5);
  for (const part of partsOf(source))
    for (const kind of KINDS) if (part[kind] && dice.chance(0.7)) splitSamples(world, part[kind], kind);
}

function retentionOf(world, fleet) {
  const { dice, ages, lengths } = world;
  const form = dice.pick([
    "scaled-logistic",
    "scaled-logistic",
    "age-specific",
    ...(lengths ? ["length-scaled-logistic", "length-scaled-logistic"] : []),
  ]);
  // An age that is never landed can have no numbers or weight among the landings.
  const least = fleet.numbersAtAge || fleet.observedWeight ? 0.2 : dice.pick([0, 0.2]);
  const value = {
    "scaled-logistic": [ages[0] + 0.7, 0.7, 0.9],
    "length-scaled-logistic": [28, 6, 0.9],
    "age-specific": ages.map((_, a) => [least, 0.5, 0.7, 0.8, 1][a]),
  }[form];
  const free = form === "age-specific" ? [ages[1]] : ["midpoint"];
  const { deviations, effects } = varying(world, value, { varies: 0.15, deviate: byYear(0.15) });
  return {
    form,
    value,
    estimate: dice.chance(0.4) && free,
    effects,
    deviations: deviations && { ...deviations, only: free },
  };
}

function discard(world, file, name, fleet) {
  const { dice, years, ages } = world;
  const block = (key) => {
    file.selectivity = { ...file.selectivity, [`${name}${key}`]: retentionOf(world, fleet) };
    return `${name}${key}`;
  };
  const year = fleet.catch?.year ?? Object.keys(fleet.numbersAtAge.data).map(Number);
  const samples = () => pickKinds(samplesOf(world, year, true));
  fleet.landings = undefined;
  fleet.retention = dice.chance(0.75)
    ? block("Kept")
    : [
        { years: [years[0], years[5]], use: block("KeptEarly") },
        { years: [years[6], years.at(-1)], use: block("KeptLate") },
      ];
  const data = dice.maybe(0.85, { year, value: year.map(() => 1), cv: 0.1 });
  fleet.discards = {
    mortality: dice.pick([
      undefined,
      0.5,
      ages.map((_, a) => 0.8 - 0.1 * a),
      varying(world, 0.5, { free: 0, deviate: byYear(0.2) }),
    ]),
    data,
    units: data && dice.pick([undefined, "biomass", "numbers", "ratio"]),
    sdScale: data && dice.maybe(0.2, () => parameter(world, 1.3, 0)),
    weight: dice.maybe(0.35, () => lighter(world, 0.7)),
    ...dice.maybe(0.75, samples),
  };
  fleet.unsorted = dice.maybe(0.25, samples);
  if (data && fleet.discards.units !== "ratio" && dice.chance(0.08)) fleet.catch = undefined;
}

function programOf(world, file, name) {
  const { dice, years, ages, regions, seasons } = world;
  const likelihood = dice.pick([undefined, "poisson", "negative-binomial", "multinomial", "conditional-multinomial"]);
  const stocks = Object.entries(file.stocks);
  const releases = years
    .filter((_, y) => y % 4 === 1)
    .flatMap((year) => {
      const [stock, { region }] = dice.pick(stocks);
      const where = {
        release: dice.pick([year, `spring ${year}`]),
        year,
        region: regions.length > 1 ? region : undefined,
      };
      const season = seasons.length > 1 ? dice.whole(1, seasons.length) : undefined;
      const known = { stock: dice.maybe(0.4, stock), sex: file.sexes && dice.pick([undefined, "female", "male"]) };
      return [ages[1], ages.at(-1) + 1].map((age) => ({ ...where, season, ...known, age, number: 400 }));
    });
  const fleets = Object.keys(file.fleets);
  const place = dice.chance(0.6) ? { fleet: fleets[0] } : { region: regions[0] };
  const isOneRate = fleets.length > 1 && likelihood !== "conditional-multinomial" && dice.chance(0.3);
  const free = likelihood === "conditional-multinomial" ? 0 : 0.5;
  return {
    likelihood,
    concentration: likelihood === "negative-binomial" ? parameter(world, 20, 0) : undefined,
    releases,
    // This row only says what the cells are.
    recaptures: [{ release: releases[0].release, year: years.at(-1), season: dice.maybe(0.6, 1), ...place, number: 0 }],
    reporting: each(dice.chance(0.8) ? fleets : fleets.slice(0, 1), () =>
      isOneRate
        ? { value: 0.6, shared: `reporting ${name}` }
        : varying(world, 0.6, { free, varies: 0.15, deviate: byYear(0.2) }),
    ),
    initialMortality: dice.maybe(0.5, () => parameter(world, 0.1, 0)),
    shedding: dice.maybe(0.5, () => parameter(world, 0.05, 0)),
    mixing: dice.pick([undefined, 0, 1, 2]),
    maxYears: dice.maybe(0.7, () => dice.whole(3, 5)),
  };
}

function alterAdvice(world, file, { shares, discards }) {
  const { dice } = world;
  const basis = () => dice.maybe(discards ? 0.6 : 0.03, () => dice.pick(["landings", "dead", "total"]));
  file.referencePoints.basis = basis();
  for (const owner of [file.referencePoints, ...scenariosOf(file)])
    if ((shares || file.sexes) && isMap(owner.averageYears) && !owner.averageYears.years && dice.chance(0.5))
      owner.averageYears.recruitmentShares = period(world);
  for (const scenario of scenariosOf(file)) {
    scenario.basis = basis();
    scenario.recruitmentShares = dice.maybe(shares || file.sexes ? 0.4 : 0.03, () =>
      dice.pick(["average", "continue"]),
    );
    for (const given of file.sexes ? [...valuesOf(scenario.stocks), ...valuesOf(scenario.fleets)] : [])
      given.male = dice.maybe(0.7, () =>
        each(Object.keys(given), (key) => given[key].map((row) => row.map((x) => Number((0.8 * x).toPrecision(5))))),
      );
  }
}

/** `world` is that of the skeleton, which is changed in place. */
export function withStructure(file, seed, { dice: _own, ...frame }) {
  const dice = diceOf(`structure ${seed}`);
  if (!dice.chance(1 / 3)) return file;
  const world = { ...frame, dice };
  const has = { shares: world.regions.length > 1 && dice.chance(0.7), discards: dice.chance(0.5) };
  file.sexes = dice.pick([undefined, 1, 2, 2]);
  if (file.sexes === 1) file.sexes = dice.maybe(0.1, 1);
  const hasSexes = file.sexes === 2;
  for (const stock of valuesOf(file.stocks)) {
    if (has.shares) shareRecruits(world, stock);
    if (hasSexes) splitStock(world, stock);
  }
  for (const [f, [name, fleet]] of Object.entries(file.fleets).entries())
    if (has.discards && (f === 0 || dice.chance(0.5))) discard(world, file, name, fleet);
  for (const [name, source] of [...Object.entries(file.fleets), ...Object.entries(file.indices)]) {
    const isWeighed = name in file.fleets || source.units === "biomass";
    if (isWeighed && hasWeightsByLength(file) && dice.chance(0.6)) source.weight = { model: "selected" };
    if (hasSexes) splitSource(world, file, name, source);
  }
  const plain = { ...file, sexes: hasSexes || undefined };
  if (dice.chance(0.45))
    file.tags = each(dice.chance(0.8) ? ["spaghetti"] : ["spaghetti", "reward"], (name) =>
      programOf(world, plain, name),
    );
  alterAdvice(world, plain, has);
  return JSON.parse(JSON.stringify(file));
}

/** The conditional likelihood keeps the totals that it is given, so its data are drawn as Poisson counts. */
export function forDrawing(file) {
  const copy = structuredClone(file);
  for (const program of valuesOf(copy.tags))
    if (program.likelihood === "conditional-multinomial") program.likelihood = "poisson";
  return copy;
}

const rounded = (x) => Number(x.toPrecision(6));

/** Puts a simulation's compositions into what is written for a source, or for a part of its catch. */
export function fillCompositions(written, drawn, years) {
  for (const kind of KINDS.filter((each) => written[each])) {
    const all = drawn[kind].observations.flatMap((observation) =>
      rowsOf(observation).map((row) => ({ ...observation, ...row })),
    );
    const filled = (rows, sex) => {
      const own = all.filter((row) => (row.sex ?? "both") === sex);
      if (kind === "ageAtLength")
        return own.map(({ year, length, n, amounts }) => [year, length, n, ...amounts.map(rounded)]);
      return rows.map((row, y) =>
        (own.find(({ year }) => year === years[0] + y)?.amounts ?? row.map(() => 0)).map(rounded),
      );
    };
    const { data } = written[kind];
    written[kind].data = isMap(data) ? each(Object.keys(data), (sex) => filled(data[sex], sex)) : filled(data, "both");
  }
}

/** Puts a simulation's discards and recaptures into the file. */
export function fillStructureData(file, model) {
  for (const fleet of model.fleets) {
    const { discards, unsorted } = file.fleets[fleet.name];
    if (discards?.data) discards.data.value = fleet.discards.totals.map(({ value }) => rounded(value));
    if (discards) fillCompositions(discards, fleet.discards, model.years);
    if (unsorted) fillCompositions(unsorted, fleet.unsorted, model.years);
  }
  for (const { name, by, observations } of model.tags ?? [])
    file.tags[name].recaptures.push(
      ...observations
        .filter(({ value }) => value > 0)
        .map(({ release, year, season, place, value }) => ({
          release,
          year,
          ...(season && { season }),
          [by]: place,
          number: value,
        })),
    );
}
