// Every key that is accepted changes something, or is warned of. And one that is warned of changes nothing.
import { equilibriaOf, futuresOf, project } from "@wham-ts/assessment/advice";
import {
  catchesIn,
  fbarIn,
  landingsIn,
  modelFunction,
  reportedCatchesIn,
  totalSsb,
} from "@wham-ts/assessment/population";
import { InputError } from "@wham-ts/formats";
import { keyOf, Random, toLinked, toNatural } from "@wham-ts/laplace";
import { resolveModel } from "@wham-ts/model";
import { isClose, leavesOf, must } from "../compare.js";
import { keysIn, withValue } from "../schema.js";

/** These only name things, say how to peel, or set a threshold of status. Bounds, at the least, check a value. */
const LABELS =
  /^(ModelFile\.(format|name|regions|peels)|WrittenUnits\.|WrittenEffect\.name|WrittenGivenPoints\.|WrittenReferencePoints\.overfishedBelow)|\.(lower|upper)$/;

/** The model run with each effect a little off its start: how each was declared, and every density. */
function traced(model) {
  const [values, declared] = [new Map(), {}];
  const declare = (label, start, declaration) => {
    const key = keyOf(typeof label === "string" ? { name: label } : label);
    if (!values.has(key)) values.set(key, start + 0.05 * new Random(key).normal());
    declared[key] ??= { start, ...declaration(values.get(key)) };
    return values.get(key);
  };
  const linked = (label, { start, link = "identity" }) => declare(label, toLinked(link, start), () => ({ link }));
  const densities = [];
  const population = modelFunction(model)({
    linked,
    fixed: (label, options) => toNatural(options.link ?? "identity", linked(label, options)),
    latent: (label, distribution, { start = 0, penalized = false } = {}) =>
      declare(label, start, (value) => ({ penalized, density: distribution.logDensity(value) })),
    observe(_label, value, distribution) {
      densities.push(distribution.logDensity(value));
      return value;
    },
    penalize: (_label, amount) => densities.push(-amount),
  });
  // Projections go on declaring effects to the same context, and those are no part of the fit.
  const adjustments = model.stocks.map(({ recruitment }) => recruitment.biasAdjustment?.given);
  return { population, values: new Map(values), fitted: structuredClone({ declared, densities, adjustments }) };
}

function pointsOf(model, equilibrium) {
  const hasCurves = model.stocks.every(({ recruitment }) => recruitment.curve && recruitment.curve.form !== "mean");
  return [
    "spr",
    ...(hasCurves ? ["msy"] : []),
    ...(model.fleets.some(({ retention }) => retention) ? ["f01"] : []),
  ].map((kind) => {
    const { f, ssb, yields, reason, conditions } = equilibrium.solve(kind);
    return { f, ssb, yields, reason, multipliers: conditions?.catchMultipliers };
  });
}

/** A rule that asks for a chance needs a fit, so here it has a catch or an F of the kind that it would come to. */
const withoutChances = (scenario) => ({
  ...scenario,
  fishing: scenario.fishing.map(
    (rule) => ({ pStar: { kind: "catch", value: 500 }, rebuild: { kind: "f", value: 0.1 } })[rule.kind] ?? rule,
  ),
});

/** What a model says, in stages that are worked out only if those before them show no change. */
function stagesOf(model) {
  const { population, values, fitted } = traced(model);
  const { conditions, histories, biology } = population;
  const [projections, catchOptions] = [model.advice.projections, model.advice.catchOptions].map((list) =>
    list.map(withoutChances),
  );
  const stages = [
    () => fitted,
    () =>
      [...model.advice.projections, ...model.advice.catchOptions].map(({ fishing }) =>
        fishing.filter(({ chance }) => chance),
      ),
    () => conditions.map((each, y) => [totalSsb(population, y), fbarIn(model, each)]),
    () => model.fleets.map(({ landings }, f) => landings && conditions.map((_, y) => landingsIn(population, f, y))),
    () =>
      projections
        .map((each) => project(population, each))
        .map((each) =>
          model.fleets.map(({ landings }, f) => landings && each.projected.map((y) => landingsIn(each, f, y))),
        ),
    () =>
      [population, ...[...projections, ...catchOptions].map((each) => project(population, each))].map((each) =>
        each.conditions.map((_, y) => [
          model.fleets.some(({ retention }) => retention) && [
            catchesIn(each, y, "discards"),
            catchesIn(each, y, "dead"),
          ],
          each.histories.map(({ states }) =>
            states[y].sexes.slice(1).map(({ year, numbers }) => year.spawningBiomass(numbers)),
          ),
        ]),
      ),
    // The quota of a catch option, which is held when its risks are worked out.
    () =>
      catchOptions.map((each) => {
        const projection = project(population, each);
        return projection.projected.map((y) => reportedCatchesIn(projection, y, each.basis));
      }),
    () => [population.covariates, biology.units.map(({ ageLength }) => ageLength?.transition(3, 0.5))],
    () => histories.map(({ curve }) => (curve?.form.equilibrium ? curve.unfishedSsbPerRecruit() : 0)),
    () => pointsOf(model, equilibriaOf(population).prevailing),
    () => [...projections, ...catchOptions].map((each) => futuresOf(population, each, values)(new Random(1))),
    () => [0, 3].map((y) => pointsOf(model, equilibriaOf(population).annual(y))),
    () =>
      projections
        .map((each) => project(population, each))
        .map(({ projected, equilibrium }) => projected.slice(0, 1).map((y) => pointsOf(model, equilibrium(y)))),
  ];
  const done = [];
  return stages.map((stage, k) => () => {
    done[k] ??= leavesOf(stage());
    return done[k];
  });
}

const differ = (a, b) => a.size !== b.size || [...a].some(([path, leaf]) => !isClose(leaf, b.get(path), 1e-9));

/** Other values of a key's own kind, and none at all. */
function alternativesTo({ value, words }, [first, last]) {
  const nudged = (x) => (Array.isArray(x) ? x.map(nudged) : typeof x === "number" ? 0.9 * x + 0.01 : x);
  const others = words.filter((word) => word !== value);
  if (typeof value === "number") return [nudged(value), value + 1, value - 1, ...others, undefined];
  if (!Array.isArray(value)) return [...others, undefined];
  const tilted = value.map((x, k) => (k % 2 ? nudged(x) : x));
  return [
    undefined,
    nudged(value),
    tilted,
    value.slice(1),
    [first, first + 2],
    [last - 1, last],
    [first, last - 1, last],
  ];
}

/** What each other value does: it is `refused`, it `changes` something, or all stays the `same`. */
function outcomeOf(file, { path }, value, stages) {
  try {
    const other = stagesOf(resolveModel(withValue(file, path, value)));
    return stages.some((stage, k) => differ(stage(), other[k]())) ? "changes" : "same";
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return "refused";
  }
}

/** A key is idle if it may be left out, it may be given other values, and none of that matters. */
function isIdle(file, key, stages) {
  let isAccepted = false;
  for (const value of alternativesTo(key, file.years).filter((each) => String(each) !== String(key.value))) {
    const outcome = outcomeOf(file, key, value, stages);
    if (outcome === "changes" || (value === undefined && outcome === "refused")) return false;
    isAccepted ||= value !== undefined && outcome === "same";
  }
  return isAccepted;
}

/** To write out a default is to say nothing. */
const isDefault = ({ name, value, usual }) =>
  value === usual ||
  (value === "continue" && name.endsWith(".covariates")) ||
  (value === "estimated" && name.endsWith(".use"));

/** `shrinking` acts only on fish that are above the year's L∞, so it is judged with fish that reach L∞ at once. */
function judgedIn(file, { name, path }) {
  if (!name.endsWith(".shrinking")) return file;
  const judged = structuredClone(file);
  const { growth, male } = judged.stocks[path[1]];
  const curves = [growth, male?.growth].filter(Boolean);
  if (!curves.some(({ asymptoticLength: own }) => own?.deviations || own?.effects)) return file;
  for (const curve of curves) curve.rate = 3;
  return judged;
}

const IDLE = ["unused-key", "nothing-shared", "m-table-replaced"];

export function everyKeyActs({ file, model, dice, all }) {
  const stages = stagesOf(model);
  const warned = model.warnings.filter(({ name }) => IDLE.includes(name));
  const keys = keysIn(file).map((key) => ({ ...key, dotted: key.path.join(".") }));
  // The keys of deviations are idle with their blocks.
  const scopes = warned.map(({ key }) => key.replace(/\.blocks\.\d+$/, ""));
  const isWarned = ({ dotted }) => scopes.some((scope) => `${dotted}.`.startsWith(`${scope}.`));
  // A table that is a map by year is one key, of which a row may fall where nothing was observed.
  const isRow = ({ name }) => /^(WrittenNumbersAtAge\.(data|sdFactor|knownSd)|Re(lease|capture)Row\.\w+)$/.test(name);
  const leaves = keys.filter((key) => key.isLeaf && !isRow(key) && !LABELS.test(key.name) && !isWarned(key));
  // Keys that every model has would otherwise crowd out the rare ones.
  const isRoutine = ({ name }) => /^(InlineSeries|ModelFile)\.|\.(value|estimate|data|sampleSize)$/.test(name);
  const chosen = dice.shuffled(leaves).sort((a, b) => isRoutine(a) - isRoutine(b));
  for (const key of all ? chosen : [...chosen.slice(0, 8), ...chosen.slice(-2)]) {
    if (isDefault(key)) continue;
    // Years to average over are honoured, and need no warning, if what they cover happens to be steady.
    const isSteady = !Object.values(file.stocks).some(({ weight }) => Array.isArray(weight[0]));
    if (
      /(averageYears|biologyYears)(\.default)?(\.years)?$/.test(key.dotted) &&
      (isSteady || key.path.includes("default"))
    )
      continue;
    const judged = judgedIn(file, key);
    must(
      !isIdle(judged, key, judged === file ? stages : stagesOf(resolveModel(judged))),
      `${key.dotted} changes nothing, and there is no warning`,
    );
  }
  for (const { key: dotted, message } of warned.filter(
    ({ name, key }) => name === "unused-key" && !key.includes(".blocks."),
  )) {
    const key = keys.find((each) => each.dotted === dotted);
    // To name a covariate there also changes a default.
    if (dotted.startsWith("referencePoints.covariates")) continue;
    // These have parameters and densities of their own, although they act on nothing.
    if (/\.(deviations|effects)$/.test(dotted)) continue;
    must(key, `There is a warning of ${dotted}, which the file does not have`);
    // Some words are said to be the same as another, which need not be the default.
    const [, instead] = /same as (\w+)\. Write \1\.$/.exec(message) ?? [];
    const value = instead && (Array.isArray(key.value) ? key.value.map(() => instead) : instead);
    must(
      outcomeOf(file, key, value, stages) !== "changes",
      `${dotted} is said to be unused, but it changes the results`,
    );
  }
}
