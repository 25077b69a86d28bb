// SAM's options, put into a quarter of the skeletons. They have dice of their own, so the other models stay as they are.
import { diceOf } from "../dice.js";
import { deviations, each, effects, parameter, parameterMap, range, table } from "./idioms.js";
import { weightsOf } from "./stocks.js";

const RECRUITS = 10_000;
const tied = (ages) => (ages.length > 2 ? [ages[0], ages.slice(1)] : ages);

function drop(owner, ...keys) {
  for (const key of keys) delete owner[key];
}

/** A parameter by some ages: one for all, or one for the first and one for the rest. */
function byAge(world, ages, value, free) {
  const { dice } = world;
  if (dice.chance(0.6)) return parameter(world, value, free);
  return dice.chance(free) ? { value, estimate: tied(ages) } : ages.map(() => dice.near(value));
}

function alterStock(world, file, stock) {
  const { dice, ages, years } = world;
  const { recruitment } = stock;
  // Of stocks that are only seen together, one can vanish unless its first numbers have a density.
  const isApart = Object.values(file.stocks).every(
    (other) => other === stock || (other.region !== stock.region && !other.movement),
  );
  if (!stock.movement && isApart && dice.chance(0.7))
    stock.initialNumbers = {
      model: "diffuse",
      value: ages.map((_, a) => dice.near(RECRUITS * Math.exp(-0.45 * a), 0.2)),
    };
  if (!stock.movement && !file.seasons && dice.chance(0.4)) {
    const share = () =>
      dice.pick([
        0.2,
        table(
          world,
          ages.map(() => 0.3),
          0.2,
          1,
        ),
      ]);
    stock.beforeSpawning = { fishing: share(), naturalMortality: dice.maybe(0.9, share) };
    drop(stock, "spawningTime");
  }
  if (recruitment.model === "mean" && dice.chance(0.35)) {
    recruitment.breaks = [years[dice.whole(4, 7)]];
    recruitment.mean = parameter(world, [RECRUITS, 0.7 * RECRUITS], 0.9);
  } else if (["beverton-holt", "ricker"].includes(recruitment.model) && dice.chance(0.5)) {
    drop(recruitment, "alpha", "beta", "steepness", "unfishedRecruitment");
    for (const effect of recruitment.effects ?? []) drop(effect, "how");
    // The search can stall at the corner, so that is known, and below most SSBs.
    Object.assign(recruitment, {
      model: "hockey-stick",
      plateau: parameter(world, RECRUITS, 0.9),
      breakpoint: dice.between(1500, 3000),
    });
  }
}

function errorsOf(world, ages, sampled) {
  const { dice } = world;
  const cells = (value) =>
    each(dice.some(sampled), () => ages.map((_, k) => (k > 0 && dice.chance(0.2) ? null : dice.near(value, 0.2))));
  const correlation = dice.pick([undefined, undefined, "iid", "ar1", "ar1", "unstructured"]);
  const pairs = Array.from({ length: (ages.length * (ages.length - 1)) / 2 }, () => dice.between(0.1, 0.5));
  const correlated = ages.length > 1 && {
    correlation,
    rho: correlation === "ar1" ? byAge(world, ages.slice(0, -1), 0.5, 0.15) : undefined,
    cholesky: correlation === "unstructured" ? parameter(world, pairs, 0.15) : undefined,
  };
  const sd = byAge(world, ages, 0.15, 0.3);
  if (dice.chance(0.2)) {
    const linked = ages.length > 2 ? dice.maybe(0.4, ages.slice(1)) : undefined;
    const variance = {
      ages: linked,
      dispersion: byAge(world, linked ?? ages, 0.1, 0.3),
      power: parameter(world, 1.8, 0),
    };
    return { ...correlated, sd: linked && 0.15, variance };
  }
  const extra = () => ({
    years: range(world),
    ages: dice.maybe(0.6, () => dice.some(ages)),
    ...parameterMap(world, 1.5, 0.2),
  });
  return {
    ...correlated,
    sd,
    sdFactor: dice.maybe(0.15, () => cells(1.3)),
    knownSd: dice.maybe(0.15, () => cells(0.2)),
    extraSd: dice.maybe(0.2, () => ({ odd: extra() })),
  };
}

/** In place of a source's series and ages. A few cells are not observed. */
function giveNumbers(world, source, key, ages) {
  const sampled = source[key].year;
  const data = each(sampled, () => ages.map((_, k) => (k > 0 && world.dice.chance(0.04) ? null : 1)));
  source.numbersAtAge = { data, ...errorsOf(world, ages, sampled) };
  drop(source, key, "ageComposition");
}

/** No recruits may be in a region where no stock spawns. */
const isNursery = (file, source) =>
  Object.values(file.stocks).some(({ region }) => region === (source.region ?? region));

function alterFleet(world, file, fleet) {
  const { dice, ages } = world;
  const isPlain = !fleet.observedWeight && !fleet.ageAtLength && !fleet.ageingError;
  const hasRecruits = isNursery(file, fleet);
  const kind = dice.pick([...(isPlain || hasRecruits ? ["walk", "walk", "walk"] : []), "deviations", "annual"]);
  const hasAges = fleet.ageComposition && !fleet.ageComposition.ages;
  let fished = ages;
  if (kind === "walk") {
    fished = isPlain && (dice.chance(0.2) || !hasRecruits) ? ages.slice(1) : ages;
    const states = dice.chance(0.8) ? [...fished.slice(0, -2), fished.slice(-2)] : fished;
    const age = dice.pick([undefined, "iid", "ar1", "ar1", "exchangeable"]);
    fleet.fishingMortality = {
      model: "random-walk",
      ages: states === ages ? undefined : states,
      value: dice.pick([0.2, states.map((_, k) => dice.near(0.1 + 0.06 * k))]),
      deviations: {
        age,
        sd: byAge(
          world,
          states.map((state) => [state].flat()[0]),
          0.1,
          0.3,
        ),
        rho: age && age !== "iid" ? { age: parameter(world, 0.6, 0.2) } : undefined,
      },
      effects: dice.maybe(0.25, () => effects(world, { ages: fished })),
    };
    drop(fleet, "selectivity", "lastYearF");
  } else if (kind === "deviations") {
    fleet.fishingMortality = {
      model: dice.maybe(0.3, "annual"),
      ...parameterMap(world, 0.2, 0.9),
      deviations: deviations(world, { axes: ["year"], sd: 0.2 }),
      effects: dice.maybe(0.25, () => effects(world)),
    };
    drop(fleet, "lastYearF");
  }
  if (kind === "walk" ? dice.chance(0.7) || !hasAges : hasRecruits && dice.chance(0.7))
    giveNumbers(world, fleet, "catch", fished);
  fleet.landings = dice.maybe(0.3, () => ({
    share: dice.pick([
      0.8,
      table(
        world,
        ages.map((_, a) => 0.4 + 0.1 * a),
        0.1,
        1,
      ),
    ]),
    weight: dice.maybe(0.5, () => table(world, weightsOf(world))),
  }));
}

/** `mayLoseAges` if another index has the ages that the stock needs. */
function alterIndex(world, file, index, mayLoseAges) {
  const { dice, ages } = world;
  const covered = index.ages ?? ages;
  if (mayLoseAges && dice.chance(0.6)) {
    const isFished = Object.values(file.fleets).some(({ region, closed }) => region === index.region && !closed);
    index.measures = dice.pick([
      "stock",
      ...(isNursery(file, index) ? ["ssb"] : []),
      ...(isFished ? ["exploitable-biomass"] : []),
    ]);
    drop(index, "selectivity", "ageComposition", "lengthComposition", "ageAtLength", "observedWeight", "ageingError");
    if (index.measures !== "stock") drop(index, "units", "weight", "ages", "sizeTime");
    if (index.measures === "ssb") drop(index, "time");
  } else if (dice.chance(0.7) && (isNursery(file, index) || covered[0] > ages[0])) {
    giveNumbers(world, index, "data", covered);
    index.numbersAtAge.plusGroup = dice.maybe(covered.includes(ages.at(-1)) ? 0.05 : 0.8, () => dice.chance(0.8));
    drop(index, "units", "weight");
    if (dice.chance(0.7)) drop(index, "selectivity");
    const { estimate, shared, prior } = index.catchability;
    if (!index.selectivity && estimate && !shared && !prior) index.catchability.estimate = tied(covered);
  }
  index.power = dice.maybe(0.15, () => (index.numbersAtAge ? byAge(world, covered, 0.9, 0) : parameter(world, 0.9, 0)));
}

function tagsOf(world, file) {
  const { dice, ages, years } = world;
  const stocks = Object.keys(file.stocks);
  const releases = years.slice(2, -1).filter((_, y) => y % 2 === 0);
  return {
    stock: stocks.length > 1 || dice.chance(0.2) ? stocks[0] : undefined,
    data: releases.flatMap((year) =>
      [ages[1], ages.at(-1) + 1].flatMap((age) =>
        [1, 3].filter((after) => year + after <= years.at(-1)).map((after) => [year, age, 2000, year + after, 40, 1]),
      ),
    ),
    survival: parameter(world, 0.6, 0.3),
    dispersion: parameter(world, 0.5, 0.2),
  };
}

function alterAdvice({ dice }, file) {
  for (const scenario of Object.values(file.projections)) {
    const rule = () => dice.pick(["continue", { fbar: dice.between(0.1, 0.4) }]);
    if (dice.chance(0.6))
      scenario.fishing = Array.isArray(scenario.fishing) ? scenario.fishing.with(-1, rule()) : rule();
  }
  if (file.catchOptions && dice.chance(0.6)) file.catchOptions.fbar = [dice.between(0.1, 0.4)];
}

/** `world` is that of the skeleton, which is changed in place. */
export function withSamOptions(file, seed, { dice: _own, ...frame }) {
  const dice = diceOf(`sam ${seed}`);
  if (!dice.chance(0.25)) return file;
  const world = { ...frame, dice };
  for (const stock of Object.values(file.stocks)) alterStock(world, file, stock);
  for (const fleet of Object.values(file.fleets)) alterFleet(world, file, fleet);
  for (const [i, index] of Object.values(file.indices).entries()) alterIndex(world, file, index, i > 0);
  if (world.regions.length === 1 && dice.chance(0.25)) file.scannedTags = { steel: tagsOf(world, file) };
  file.peels = dice.maybe(0.4, () => dice.pick(["by-year", "by-source", "by-source"]));
  alterAdvice(world, file);
  const used = JSON.stringify([file.fleets, file.indices]);
  for (const name of Object.keys(file.selectivity))
    if (!new RegExp(`"(selectivity|use)":"${name}"`).test(used)) drop(file.selectivity, name);
  if (Object.keys(file.selectivity).length === 0) drop(file, "selectivity");
  return JSON.parse(JSON.stringify(file));
}

/** Puts a simulation's numbers at age and recaptures into the file. */
export function fillSamData(file, model) {
  for (const source of [...model.fleets, ...model.indices].filter(({ numbersAtAge }) => numbersAtAge)) {
    const { data } = file[source.path.split(".")[0]][source.name].numbersAtAge;
    const { ages, observations } = source.numbersAtAge;
    for (const { year, age, value } of observations)
      data[year][age - model.ages[0] - ages[0]] = Number(value.toPrecision(6));
  }
  for (const { name, observations } of model.scannedTags ?? [])
    file.scannedTags[name].data = observations.map((row) => [
      row.year,
      row.age,
      row.released,
      row.recaptureYear,
      row.scanned,
      row.value,
    ]);
}
