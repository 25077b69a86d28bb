// A small random model file, with data that are drawn from it.

import { resolveModel } from "@wham-ts/model";
import { simulate } from "@wham-ts/simulation";
import { diceOf } from "../dice.js";
import { adviceOf } from "./advice.js";
import { withCouncilRules } from "./councils.js";
import { byYear, each, varying } from "./idioms.js";
import { withOtherMeasures } from "./measures.js";
import { fillSamData, withSamOptions } from "./sam.js";
import { covariateOf, fleetOf, indexOf } from "./sources.js";
import { stockOf } from "./stocks.js";
import { fillCompositions, fillStructureData, forDrawing, withStructure } from "./structure.js";

const counted = (first, count) => Array.from({ length: count }, (_, k) => first + k);

const SHAREABLE = [
  "naturalMortality",
  "recruitment",
  "recruitment.deviations.sd",
  "growth",
  "growth.rate",
  "weight",
  "movement.moves.out",
];

/** Gives some parameters of one kind a tag, where the model has two that are alike. */
function shareSome({ dice, blocks }, { indices, stocks }) {
  const tag = (items, name) => {
    for (const item of items.length > 1 && dice.chance(0.5) ? items : []) item.shared = name;
  };
  const catchabilities = Object.values(indices).map(({ catchability }) => catchability);
  tag(
    catchabilities.filter((q) => q.estimate && !q.upper && !q.prior),
    "q",
  );
  const fields = catchabilities.map((q) => q.deviations);
  if (fields.length > 1 && fields[0]?.sd && !fields[0].blocks) {
    catchabilities[1].deviations = { year: fields[0].year, treatment: fields[0].treatment };
    tag(
      catchabilities.map((q) => q.deviations),
      "availability",
    );
    catchabilities[1].deviations = fields[0].shared ? catchabilities[1].deviations : fields[1];
  }
  const curves = Object.values(blocks).filter((block) => block.estimate?.[0] === "midpoint" && !block.upper);
  const alike = curves.filter(({ form, prior }) => form === curves[0].form && !prior);
  tag(alike, dice.chance(0.5) ? "curve" : { slope: ["width"] });
  // Whatever two stocks both estimate alike may be one parameter.
  const [one, two] = Object.values(stocks);
  for (const path of two ? SHAREABLE : []) {
    const pair = [one, two].map((stock) => path.split(".").reduce((node, key) => node?.[key], stock));
    const isAlike = pair.every(
      (each) =>
        each?.value &&
        !each.regions &&
        each.model === pair[0].model &&
        String(each.value).split(",").length === String(pair[0].value).split(",").length,
    );
    const [first, second] = [one, two].map(({ movement }) => movement?.timing ?? movement?.form ?? "sequential");
    if (path.startsWith("movement") && first !== second) continue;
    if (isAlike && !["mean", "beverton-holt", "ricker", "random-walk"].includes(pair[0].model) && dice.chance(0.4))
      for (const each of pair) Object.assign(each, { shared: path, estimate: true, prior: undefined });
  }
  const slopes = Object.values(stocks).flatMap(({ recruitment }) => recruitment.effects ?? []);
  tag(
    slopes.filter(
      (effect) => effect.estimate && !effect.degree && !effect.prior && effect.covariate === slopes[0].covariate,
    ),
    "effect",
  );
}

/** The file, with placeholders for its observations. */
export function skeletonOf(seed) {
  const dice = diceOf(`model ${seed}`);
  const [stockCount, regionCount] = dice.pick([
    [1, 1],
    [1, 1],
    [1, 1],
    [1, 1],
    [1, 1],
    [2, 1],
    [1, 2],
    [1, 2],
    [2, 2],
  ]);
  const lengths = dice.maybe(0.22, { from: 10, to: 70, by: 10 });
  const ages = counted(dice.pick([1, 1, 1, 1, 0, 2]), dice.whole(4, 5));
  const process = dice.chance(0.3);
  const world = {
    dice,
    ages,
    lengths,
    years: counted(2001, dice.whole(12, 14)),
    seasons: dice.pick([[1], [1], [1], [1, 1], [1, 2, 1]]),
    regions: ["north", "south"].slice(0, regionCount),
    covariates: ["temperature", "salinity"].slice(0, dice.pick([0, 1, 1, 2])),
    growthModel: dice.pick(["von-bertalanffy", "von-bertalanffy", "richards", "by-age"]),
    modelsWeight: dice.chance(lengths ? 0.7 : 0.1),
    steady: process || dice.chance(0.3),
    isAlone: stockCount === 1,
    startsLate: dice.chance(0.15),
    fullAge: dice.maybe(0.3, ages[2]),
    blocks: {},
    known: [],
  };
  const { years, regions, seasons } = world;
  const regionOf = (k) => regions[k % regionCount];
  const sources = (names) => names.slice(0, regionCount > 1 ? 2 : dice.whole(1, 2));
  const population = {
    format: 1,
    name: dice.maybe(0.5, `Random model ${seed}`),
    units: dice.maybe(0.3, { biomass: "t", numbers: "thousands", weight: "kg", length: "cm" }),
    years: [years[0], years.at(-1)],
    ages: ages[0] === 1 ? ages.length : [ages[0], ages.at(-1)],
    seasons: seasons.length > 1 ? seasons : undefined,
    regions: dice.maybe(0.5, regions) ?? (regionCount > stockCount ? regions : undefined),
    // With dice of its own, so that the other models stay as they are. There are as many bins either way.
    lengths: lengths && diceOf(`bins ${seed}`).chance(0.35) ? { edges: [10, 22, 30, 40, 46, 55, 70] } : lengths,
    fbarAges: dice.maybe(0.4, ages.slice(1, 3)),
    biasCorrection: dice.maybe(process ? 1 : 0.15, () => ({
      process,
      observation: dice.chance(0.6),
      referencePoints: process && dice.chance(0.5),
    })),
    covariates: world.covariates.length > 0 ? each(world.covariates, (name) => covariateOf(world, name)) : undefined,
    stocks: each(["cod", "hake"].slice(0, stockCount), (_, s) =>
      stockOf(world, regionOf(s), regionCount > 1 && (stockCount === 1 || dice.chance(0.5))),
    ),
    extraMortality: dice.maybe(0.1, () =>
      each([regions.at(-1)], () => varying(world, 0.05, { free: 0, varies: 0.5, deviate: byYear(0.3) })),
    ),
    fleets: each(sources(["trawl", "gillnet"]), (name, f) => fleetOf(world, name, regionOf(f), f === 0)),
    indices: each(sources(["spring", "autumn"]), (name, i) => indexOf(world, name, regionOf(i))),
    selectivity: world.blocks,
  };
  if (dice.chance(0.03)) world.blocks.spare = { value: [ages[1], 0.5] };
  shareSome(world, population);
  const file = JSON.parse(JSON.stringify({ ...population, ...adviceOf(world, population) }));
  const structured = withStructure(withSamOptions(file, seed, world), seed, world);
  return withOtherMeasures(withCouncilRules(structured, seed), seed);
}

const rounded = (x) => Number(x.toPrecision(6));

function fill(written, totalsKey, source, years) {
  const inYear = (list, year) => list.find((observation) => observation.year === year);
  const totals = written[totalsKey];
  if (totals) totals.value = totals.year.map((year) => rounded(inYear(source.totals, year).value));
  fillCompositions(written, source, years);
  let next = 0;
  if (written.observedWeight)
    written.observedWeight.data = written.observedWeight.data.map((row) =>
      row.map((cell) => cell && rounded(source.observedWeight[next++].value)),
    );
}

/** An age that the drawn compositions never show is fixed at a selectivity of 0, and may not be named as deviating. */
function withoutUnseenAges(file) {
  for (const [name, { form, deviations }] of Object.entries(file.selectivity ?? {})) {
    if (form !== "age-specific" || !deviations?.only) continue;
    const steady = structuredClone(file);
    for (const block of Object.values(steady.selectivity)) delete block.deviations;
    const { ages, selectivity } = resolveModel(steady);
    const { omitted } = selectivity.find((block) => block.name === name);
    const isSeen = (age) => !omitted.includes(age - ages[0]);
    deviations.only = deviations.only.filter((group) => [group].flat().every(isSeen));
  }
  return file;
}

/** The file with its data, and the true values of its effects. */
export function randomModel(seed) {
  const file = skeletonOf(seed);
  const { model, values } = simulate({ model: resolveModel(forDrawing(file)) }, { seed });
  for (const fleet of model.fleets) fill(file.fleets[fleet.name], "catch", fleet, model.years);
  for (const index of model.indices) fill(file.indices[index.name], "data", index, model.years);
  fillSamData(file, model);
  fillStructureData(file, model);
  for (const { name, observations, centre } of model.covariates) {
    const { data } = file.covariates[name];
    data.value = data.year.map((year) => {
      const drawn = observations.find((observation) => observation.year === year);
      return drawn ? rounded(drawn.value + (centre?.value ?? 0)) : null;
    });
  }
  return { file: withoutUnseenAges(file), truth: values };
}
