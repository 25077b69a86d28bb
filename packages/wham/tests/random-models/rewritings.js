// Other ways of writing one model. Each changes a copy of the file, and says how the results must then differ: by
// `factors` for each kind of quantity, and not at all in what it `ignores`. One that does not apply gives nothing.
import { isMap } from "@wham-ts/model/lists";
import { partsOf, tablesOf } from "./generate/structure.js";
import { keysIn, valueAt } from "./schema.js";

const mapped = (value, f) =>
  Array.isArray(value) ? value.map((each) => mapped(each, f)) : typeof value === "number" ? f(value) : value;
const isFree = (parameter) => isMap(parameter) && parameter.estimate !== false && !parameter.prior;

/** Changes a number, a table or the value of a parameter. */
function change(owner, key, f) {
  const given = owner?.[key];
  if (given === undefined) return;
  if (isMap(given)) change(given, "value", f);
  else owner[key] = mapped(given, f);
}

const scale = (owner, key, k) => change(owner, key, (x) => k * x);
const valuesOf = (map) => Object.values(map ?? {});
const sourcesOf = (file) => [...valuesOf(file.fleets), ...valuesOf(file.indices)];
/** Each stock, and what its males have of their own. */
const livesOf = (file) => valuesOf(file.stocks).flatMap((stock) => (stock.male ? [stock, stock.male] : [stock]));
const scenariosOf = (file) => [...valuesOf(file.projections), file.catchOptions ?? {}];
const effectsIn = (file, covariate) =>
  keysIn(file)
    .filter(({ name, value }) => name === "WrittenEffect.covariate" && value === covariate)
    .map(({ path }) => ({ effect: valueAt(file, path.slice(0, -1)), path: path.slice(0, -3) }));

function scaleCatchability(catchability, k) {
  // Whatever is added on the link scale depends on the bounds, so then those are in the units too.
  if (catchability.deviations || catchability.effects || catchability.prior || !catchability.estimate)
    catchability.upper ??= 1000;
  for (const key of ["value", "lower", "upper"]) scale(catchability, key, k);
  if (catchability.value >= (catchability.upper ?? 1000)) catchability.value = 999;
}

/** A source's numbers at age, or else its series. The variance link is in the units of the data. */
function scaleData(source, k) {
  const { data, variance } = source.numbersAtAge ?? {};
  if (!data) return scale(source.data ?? source.catch, "value", k);
  for (const year of Object.keys(data)) scale(data, year, k);
  if (variance) scale(variance, "dispersion", k ** (2 - (variance.power.value ?? variance.power)));
}

/** A power acts on the stock in its own units, and one that is estimated does so on the data too. */
const hasPower = (file) => sourcesOf(file).some(({ power }) => power);
const hasFreeLink = (file) => sourcesOf(file).some(({ numbersAtAge }) => numbersAtAge?.variance?.power.estimate);

/** `units` are those of the catches and discards that change. */
function scaleCatches(file, k, units) {
  for (const { catch: landings, catchUnits = "biomass", discards } of valuesOf(file.fleets)) {
    if (units.includes(catchUnits)) scale(landings, "value", k);
    if (units.includes(discards?.units ?? "biomass")) scale(discards?.data, "value", k);
  }
  for (const key of ["ssbLimit", "ssbTrigger", "ssbTarget"]) scale(file.referencePoints.given, key, k);
  const rules = scenariosOf(file).flatMap(({ fishing, interim }) => fishing ?? interim);
  for (const rule of [...rules, file.catchOptions].filter(isMap))
    if (isMap(rule.catch)) for (const name of Object.keys(rule.catch)) scale(rule.catch, name, k);
    else scale(rule, "catch", k);
}

function scaleWeights(file, k) {
  for (const stock of livesOf(file)) {
    scale(stock.weight, "coefficient", k);
    scale(stock, "weight", k);
    const { naturalMortality: common = {} } = stock;
    // M goes on reading the weights in their old units.
    for (const own of [common, ...valuesOf(common.regions)].filter(() => common.model === "weight")) {
      const exponent = own.exponent?.value ?? own.exponent ?? common.exponent.value ?? common.exponent;
      if (isFree(own.exponent) || own.exponent?.prior || common.regions) return false;
      if (!own.weight) scale(own, "value", k ** exponent);
    }
  }
  for (const source of sourcesOf(file)) {
    scale(source, "weight", k);
    for (const owner of [source.landings, source.discards, source.male]) scale(owner, "weight", k);
    scale(source.male, "discardWeight", k);
    scale(source.observedWeight, "data", k);
  }
  for (const scenario of scenariosOf(file))
    for (const given of [...valuesOf(scenario.stocks), ...valuesOf(scenario.fleets)])
      for (const owner of [given, given.male]) scale(owner, "weight", k);
  return true;
}

/** With `keepsStarts`, what is estimated freely starts where it did, far from where it must end. */
function scaleNumbers(file, k, keepsStarts) {
  const level = (owner, key) => (keepsStarts && isFree(owner[key]) ? undefined : scale(owner, key, k));
  for (const { initialNumbers, recruitment, survival } of valuesOf(file.stocks)) {
    for (const key of ["recruitment", "mean"]) level(initialNumbers, key);
    for (const key of ["mean", "unfishedRecruitment", "plateau"]) level(recruitment, key);
    scale(recruitment, "breakpoint", k);
    scale(recruitment, "beta", 1 / k);
    for (const owner of [initialNumbers, recruitment, survival, ...valuesOf(survival?.regions)])
      if (!keepsStarts || owner?.estimate === false || owner?.prior) scale(owner, "value", k);
  }
}

const far = (dice) => dice.pick([1e-3, 1e3]);

function inGivenValues(file, name, f) {
  for (const { covariates } of [file.referencePoints, ...scenariosOf(file)]) change(covariates, name, f);
}

const reversed = (map) => map && Object.fromEntries(Object.entries(map).reverse());

export const REWRITINGS = {
  "other units of weight"(file, { dice }) {
    const k = far(dice);
    if (hasPower(file) || !scaleWeights(file, k)) return undefined;
    scaleCatches(file, k, ["biomass"]);
    for (const { recruitment } of valuesOf(file.stocks))
      for (const key of ["alpha", "beta", "breakpoint"]) scale(recruitment, key, key === "breakpoint" ? k : 1 / k);
    for (const index of valuesOf(file.indices))
      if (index.units === "biomass" || (index.measures ?? "stock") !== "stock") scale(index.data, "value", k);
    return { factors: { biomass: k, weight: k }, ignores: /predictedIndex|stockRecruit.parameters/ };
  },

  "other units of numbers"(file, { dice }) {
    const k = far(dice);
    if (hasPower(file) || hasFreeLink(file)) return undefined;
    // With two stocks, some starts would be moved and others not.
    scaleNumbers(file, k, dice.chance(0.5) && valuesOf(file.stocks).length === 1);
    scaleCatches(file, k, ["biomass", "numbers"]);
    for (const source of sourcesOf(file).filter((each) => !each.catch)) scaleData(source, k);
    for (const row of valuesOf(file.scannedTags).flatMap(({ data }) => data)) row[4] *= k;
    return { factors: { biomass: k, numbers: k, index: k }, ignores: /stockRecruit.parameters/ };
  },

  "other units of the indices"(file, { dice }) {
    const k = dice.pick([1e-6, 1e-3, 1e3, 1e6]);
    const indices = valuesOf(file.indices);
    if (indices.some(({ catchability }) => catchability.shared))
      for (const { catchability } of indices) catchability.upper ??= 1000;
    if (hasFreeLink(file)) return undefined;
    for (const index of indices) {
      const { catchability } = index;
      const start = catchability.value;
      scaleData(index, k);
      scaleCatchability(catchability, k);
      if (!catchability.upper) catchability.value = start;
    }
    return { factors: { index: k, catchability: k } };
  },

  "other units of length"(file) {
    if (!file.lengths) return undefined;
    const k = 10;
    for (const key of ["from", "to", "by", "edges"]) scale(file.lengths, key, k);
    for (const { growth, weight, maturity } of livesOf(file)) {
      for (const key of ["value", "sd", "asymptoticLength", "referenceLength"]) scale(growth, key, k);
      for (const key of ["midpoint", "width"]) scale(maturity, key, k);
      if (isMap(weight?.exponent)) return undefined;
      scale(weight, "coefficient", k ** -3);
    }
    for (const block of valuesOf(file.selectivity)) {
      if (block.form === "length-double-normal") return undefined;
      if (block.form?.startsWith("length")) block.value = block.value.map((x, p) => (p < 2 ? k * x : x));
    }
    for (const row of sourcesOf(file)
      .flatMap(partsOf)
      .flatMap(({ ageAtLength }) => tablesOf(ageAtLength).flat()))
      row[1] *= k;
    for (const part of sourcesOf(file).flatMap(partsOf))
      for (const table of [part.lengthComposition, part.ageAtLength]) scale(table, "bins", k);
    return { factors: { length: k } };
  },

  "a covariate in other units"(file, { dice }) {
    const [name, covariate] = Object.entries(file.covariates ?? {})[0] ?? [];
    if (!name) return undefined;
    const k = dice.pick([1e-4, 1e-2, 1e3]);
    const linear = (parameter, by) => scale(parameter?.prior, "sd", by);
    for (const key of ["value", "sd"]) scale(covariate.data, key, k);
    for (const key of ["center", "mean", "initial", "sd", "observationSd"]) scale(covariate, key, k);
    for (const key of ["mean", "initial"]) linear(covariate[key], k);
    inGivenValues(file, name, (x) => k * x);
    for (const { effect } of effectsIn(file, name).filter((each) => !each.effect.degree)) {
      scale(effect, "value", 1 / k);
      linear(effect, 1 / k);
    }
    return { ignores: /covariates\./ };
  },

  "a covariate that is centred by hand"(file) {
    const [name, covariate] = Object.entries(file.covariates ?? {}).find(([, { center }]) => center) ?? [];
    if (!name) return undefined;
    const seen = covariate.data.value.filter((x) => x !== null);
    const centre = covariate.center === true ? seen.reduce((a, b) => a + b) / seen.length : covariate.center;
    change(covariate.data, "value", (x) => x - centre);
    inGivenValues(file, name, (x) => x - centre);
    delete covariate.center;
    return { ignores: /centre/ };
  },

  "a covariate from another zero"(file) {
    // The level that an effect is added to takes up the shift.
    const absorbs = ({ effect, path }) => {
      const owner = valueAt(file, path);
      if (effect.degree) return true;
      if (effect.prior) return false;
      if (path.at(-1) === "catchability") return isFree(owner) && !owner.shared;
      return path.at(-1) === "recruitment" && (effect.how ?? "controlling") === "controlling" && isFree(owner.mean);
    };
    const [name, covariate] =
      Object.entries(file.covariates ?? {}).find(
        ([each, { center }]) => !center && effectsIn(file, each).length > 0 && effectsIn(file, each).every(absorbs),
      ) ?? [];
    if (!name) return undefined;
    const shifted = (x) => x + 3;
    change(covariate.data, "value", shifted);
    for (const key of ["mean", "initial"]) change(covariate, key, shifted);
    inGivenValues(file, name, shifted);
    return { ignores: /covariates\./ };
  },

  "the other form of the curve"(file, { result }) {
    const changed = Object.entries(file.stocks).filter(([name, stock]) => {
      const { recruitment } = stock;
      const { parameters, steepness, unfishedRecruitment, unfishedSsbPerRecruit } =
        result.stocks[name].stockRecruit ?? {};
      const pair = [recruitment.steepness ?? recruitment.beta, recruitment.unfishedRecruitment ?? recruitment.alpha];
      // Steepness ties the curve to the biology, so that a random effect in the one is one in the other.
      const hasLatentBiology = unfishedSsbPerRecruit?.logSe > 0;
      if (!steepness || !pair.every(isFree) || hasLatentBiology) return false;
      const other = recruitment.steepness
        ? { alpha: parameters.alpha, beta: parameters.beta }
        : { steepness, unfishedRecruitment };
      for (const key of ["alpha", "beta", "steepness", "unfishedRecruitment"])
        if (other[key]) recruitment[key] = { value: key === "steepness" ? 0.7 : other[key].value * 1.3 };
        else delete recruitment[key];
      return true;
    });
    return changed.length > 0 ? { ignores: /stockRecruit.parameters/ } : undefined;
  },

  "an effect that is fixed at 0"(file, { dice }) {
    const [covariate] = Object.keys(file.covariates ?? {});
    const takesEffects =
      /\.(catchability|naturalMortality|catchMultiplier|moves\.\w+|rate|coefficient)$|^(selectivity|extraMortality)\.\w+$/;
    const owners = [
      ...keysIn(file)
        .filter(
          ({ path, value }) => !path.includes("averageYears") && takesEffects.test(path.join(".")) && isMap(value),
        )
        .map(({ value }) => value),
      ...valuesOf(file.stocks)
        .map(({ recruitment }) => recruitment)
        .filter((each) => each.mean || each.plateau || each.alpha || each.steepness),
    ];
    if (!covariate) return undefined;
    for (const owner of dice.some(owners))
      owner.effects = [...(owner.effects ?? []), { covariate, name: "idle", value: 0, estimate: false }];
    return { ignores: /meanCurve/ };
  },

  "everything in another order"(file) {
    // A fleet without weights of its own has those of the first stock.
    const [first] = valuesOf(file.stocks);
    if (!isMap(first.weight))
      for (const source of sourcesOf(file))
        if ((source.measures ?? "stock") === "stock" && !source.weight) {
          source.weight = first.weight;
          if (first.male?.weight) source.male = { weight: first.male.weight, ...source.male };
        }
    const sharesField = keysIn(file).some(({ name }) => name === "WrittenDeviations.shared");
    for (const key of ["fleets", "selectivity", "covariates", "stocks", ...(sharesField ? [] : ["indices"])])
      if (file[key]) file[key] = reversed(file[key]);
    file.regions &&= file.regions.toReversed();
    return { ignores: /distribution|arrival|predictedRecaptures|\.weight\./ };
  },

  "its defaults left out"(file) {
    // A region takes what it leaves out from its stock.
    for (const { path, value, usual } of keysIn(file))
      if (usual === value && !path.includes("regions")) delete valueAt(file, path.slice(0, -1))[path.at(-1)];
    return {};
  },

  "a year in two seasons"(file) {
    const isEarly = valuesOf(file.indices).some(({ time }) => time < 0);
    if (
      file.seasons ||
      isEarly ||
      file.tags ||
      valuesOf(file.stocks).some(({ movement, beforeSpawning }) => movement ?? beforeSpawning)
    )
      return undefined;
    file.seasons = [1, 2];
    return { ignores: /distribution/ };
  },
};
