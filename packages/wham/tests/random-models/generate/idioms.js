// Random ways of writing parameters, deviations, effects and tables. `world` has the dice, and the model's frame.

export const each = (names, make) => Object.fromEntries(names.map((name, k) => [name, make(name, k)]));

export const priorOf = ({ dice }) => ({
  sd: dice.between(0.05, 0.2),
  treatment: dice.pick([undefined, "integrated", "penalized"]),
});

/** A parameter as a map. It is estimated with the chance `free`, and a little more often with a prior to lean on. */
export function parameterMap(world, value, free = 0.3) {
  const { dice } = world;
  if (dice.chance(0.08)) return { value, estimate: true, prior: priorOf(world) };
  return { value, estimate: dice.chance(free) };
}

export function parameter(world, value, free) {
  const map = parameterMap(world, value, free);
  return map.estimate || world.dice.chance(0.2) ? map : value;
}

/** By year and age, with no two years alike. */
export const table = ({ dice, years }, byAge, sd = 0.08, most = Infinity) =>
  years.map(() => byAge.map((value) => Math.min(most, dice.near(value, sd))));

export function range({ dice, years }) {
  const first = dice.whole(2, years.length - 3);
  return [years[first], years[dice.whole(first + 1, years.length - 1)]];
}

export function period(world) {
  const { dice, years } = world;
  return dice.chance(0.3) ? { years: dice.shuffled(years.slice(2)).slice(0, 3).sort() } : range(world);
}

function blocksOf({ dice, years }, columns) {
  const cuts = [2, 5, 8, dice.pick([10, years.length])];
  return dice.some([0, 1, 2]).map((b) => ({
    years: [years[cuts[b]], years[cuts[b + 1] - 1]],
    only: columns && dice.maybe(0.3, () => dice.some(columns)),
    each: dice.maybe(0.25, () => dice.chance(0.6)),
    value: dice.maybe(0.7, () => dice.between(-0.15, 0.15)),
    estimate: dice.maybe(0.5, () => dice.chance(0.2)),
  }));
}

/**
 * `axes` are the sets of axes to choose from, and `columns` the ages or parameters that may deviate. `plain` deviations
 * have a density in every cell. `steady` ones have a marginal sd.
 */
export function deviations(world, { axes, sd, columns, plain, steady, skipsFirstYear, takesOnly, sdByColumn }) {
  const { dice, years } = world;
  const names = dice.pick(axes).split(" ");
  const across = names.find((name) => name === "age" || name === "parameter");
  const only = takesOnly ? dice.maybe(0.4, () => dice.some(takesOnly === true ? columns : takesOnly)) : undefined;
  const width = across ? (only ?? columns).length : 1;
  const hasYears = names.includes("year");
  const rows = () =>
    years.slice(skipsFirstYear ? 1 : 0).map(() => Array.from({ length: width }, () => dice.between(-sd, sd)));
  const iid = each(names, () => "iid");
  const kind =
    plain || !hasYears ? "density" : dice.pick([..."1234567"].map(() => "density").concat("blocks", "known"));
  if (kind === "known") return { ...iid, only, estimate: false, value: rows() };
  if (kind === "blocks") {
    const blocks = blocksOf(world, across && takesOnly ? (only ?? columns) : undefined);
    const isFree = !across && blocks.every((block) => !block.each) && dice.chance(0.6);
    return { ...iid, only, blocks, ...(isFree ? { treatment: "free" } : { treatment: "penalized", sd }) };
  }
  const walks = hasYears && !steady && !names.includes("cohort") && dice.chance(0.15);
  const processes = each(names, (name) => (name === "year" && walks ? "random-walk" : dice.pick(["iid", "ar1"])));
  const treatment = dice.pick([undefined, undefined, undefined, "integrated", "penalized"]);
  const free = treatment === "penalized" ? 0 : 0.2;
  const variance = (value) => (free > 0 ? parameter(world, value, free) : value);
  const correlated = names.filter((name) => processes[name] === "ar1");
  const most = names.length === 3 ? 0.25 : 0.6;
  const size = walks ? sd / 2 : sd;
  const bySd = across && sdByColumn && dice.chance(0.2);
  return {
    ...processes,
    only,
    treatment,
    estimate: dice.maybe(0.03, true),
    sd: bySd ? Array.from({ length: width }, () => dice.near(size, 0.3)) : variance(size),
    rho: correlated.length > 0 ? each(correlated, () => variance(dice.between(0.1, most))) : undefined,
    value: hasYears && dice.chance(treatment === "penalized" ? 0.8 : 0.05) ? rows() : undefined,
  };
}

export function effects(world, { size = 0.15, hows, ages, parameters } = {}) {
  const { dice, covariates, known } = world;
  if (covariates.length === 0) return undefined;
  const names = dice.chance(0.2) ? [dice.pick(covariates), dice.pick(covariates)] : [dice.pick(covariates)];
  return names.map((covariate, k) => {
    const degree = dice.maybe(0.15, 2);
    const coefficient = () => dice.pick([-1, 1]) * dice.between(size / 2, size);
    return {
      covariate,
      name: k > 0 ? "second" : undefined,
      lag: k > 0 ? 2 : dice.pick([undefined, 0, 1]),
      degree,
      how: hows && dice.pick([undefined, ...hows]),
      ages: ages && dice.maybe(0.3, () => dice.some(ages)),
      parameters: parameters && dice.maybe(0.5, () => dice.some(parameters)),
      // A free polynomial of uncertain states can gain without limit by drawing those together.
      ...parameterMap(
        world,
        degree ? [coefficient(), coefficient()] : coefficient(),
        degree && !known.includes(covariate) ? 0 : 0.5,
      ),
    };
  });
}

/** A parameter that has deviations, or effects, each with the chance `varies`. */
export function varying(world, value, { free, varies = 0.25, deviate, effect }) {
  const { dice } = world;
  return {
    ...parameterMap(world, value, free),
    deviations: dice.maybe(varies, () => deviations(world, deviate)),
    effects: dice.maybe(varies, () => effects(world, effect)),
  };
}

export const byYear = (sd) => ({ axes: ["year"], sd });
