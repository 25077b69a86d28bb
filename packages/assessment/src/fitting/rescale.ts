// The default starts suit catches in tonnes, fish in thousands and covariates of about 1. In other units a search from
// them may get nowhere, so where they are grossly off, it first tries the same starts moved to the scale of the data.
import { currentValue } from "@wham-ts/autodiff";
import { byYear } from "@wham-ts/growth";
import {
  boundsOf,
  evaluate,
  keyOf,
  type ModelFunction,
  type Problem,
  toLinked,
  type Values,
  type Variable,
} from "@wham-ts/laplace";
import {
  type Covariate,
  covariateYears,
  elementOf,
  type Fleet,
  type Index,
  type Model,
  type Parameter,
  type Source,
  totalsTerm,
} from "@wham-ts/model";
import { groupBy, mapValues, meanOf, membersOf, total } from "@wham-ts/model/lists";
import type { Population } from "../equations/assess.js";
import { sizeOf } from "../equations/covariate-size.js";
import { predictedCatchData, predictedIndex, predictedNumbers, type Sample } from "../equations/samples.js";

/** A start that is out by more than this factor is grossly off. */
const GROSS = 200;
/** The term of a number at age that is out by a factor of about 7, at the default sd. */
const FAR_CELL = 4.5;
const NUMBERS =
  /^(initialNumbers(\.(recruitment|mean))?|recruitment(\.(mean|unfishedRecruitment|plateau|breakpoint))?|survival)$/;

/** On the link scale. */
export class Starts extends Map<string, number> {
  /** The natural values of those that the data would put above their upper bounds. */
  readonly beyond = new Map<string, number>();
}

const isGross = (ratio: number): boolean => Math.abs(Math.log(ratio)) > Math.log(GROSS);

/** One that has a prior stays where its user put it. */
function startAt(starts: Starts, parameter: Parameter | undefined, value: number): void {
  for (const { variable, link, prior } of parameter?.elements ?? []) {
    const { lower, upper } = boundsOf(link);
    const inside = typeof link === "string" ? value : Math.min(value, lower + 0.9 * (upper - lower));
    if (!variable || prior || !Number.isFinite(toLinked(link, inside))) continue;
    starts.set(keyOf(variable), toLinked(link, inside));
    if (value > upper) starts.beyond.set(keyOf(variable), value);
  }
}

function covariateStarts(model: Model, covariate: Covariate, starts: Starts): void {
  const { name, process, observations, observationSd } = covariate;
  if (process.kind === "known") return;
  const { mean, spread } = sizeOf(covariate);
  const level = process.kind === "ar1" ? process.mean : process.initial;
  const sds = [process.sd, observationSd?.parameter].flatMap(
    (sd) => sd?.elements.filter(({ variable }) => variable) ?? [],
  );
  const isFar = Math.abs(level.elements[0].value - mean) > 50 * spread || Math.abs(mean) > 50 * spread;
  if (!isFar && !sds.some(({ value }) => isGross((value / spread) ** 1.5))) return;
  startAt(starts, level, mean);
  startAt(starts, process.sd, spread / 2);
  startAt(starts, observationSd?.parameter, spread / 3);
  for (const year of membersOf(covariateYears(model)))
    starts.set(
      keyOf({ name: `covariates.${name}.state`, at: { year } }),
      observations.find((each) => each.year === year)?.value ?? mean,
    );
}

/**
 * Whether the misfit of a source's totals can only mean another scale. Numbers at age need a nearer start, since the first
 * states that often go with them have no density to hold them.
 */
function isFarFrom(source: Source, terms: Readonly<Record<string, number>>): boolean {
  const cells = source.numbersAtAge?.observations.length;
  if (cells) return !(terms[`${source.path}.numbersAtAge`] < cells * FAR_CELL);
  const weight = total(source.totals.map(({ sd }) => 0.5 / (sd ?? 1) ** 2));
  return weight > 0 && !(terms[totalsTerm(source)] < weight * Math.log(GROSS) ** 2);
}

/** The log of observed over predicted for each number at age, with the position of its age among the source's. */
function cellMisfits(
  { years, ages }: Model,
  sample: Sample<Fleet | Index>,
): { year: number; k: number; misfit: number }[] {
  const { observations = [], ages: own = [] } = sample.source.numbersAtAge ?? {};
  const predicted = byYear((y) => predictedNumbers(sample, y));
  return observations.map(({ year, age, value }) => {
    const k = age - ages[0] - own[0];
    return { year, k, misfit: Math.log(value / currentValue(predicted(year - years[0])[k])) };
  });
}

/** Each catchability by age goes through the mean of its own cells. */
function catchabilityStarts(model: Model, sample: Sample<Index>, starts: Starts): void {
  const { parameter } = sample.source.catchability;
  const cells = cellMisfits(model, sample).filter(({ misfit }) => Number.isFinite(misfit));
  for (const own of groupBy(cells, ({ k }) => elementOf(parameter, k).variable).values()) {
    const [{ k }] = own;
    const q = currentValue(sample.factor?.mean(k) ?? 1) * Math.exp(meanOf(own.map(({ misfit }) => misfit)));
    startAt(starts, { ...parameter, elements: [elementOf(parameter, k)] }, q);
  }
}

/** The mean log of observed over predicted, over the first `count` observed years of each source. */
function misfitOf<S extends Fleet | Index>(
  model: Model,
  samples: readonly Sample<S>[],
  predict: typeof predictedCatchData | typeof predictedIndex,
  count = Infinity,
): number {
  const logs = samples.flatMap((sample) => [
    ...sample.source.totals
      .slice(0, count)
      .map(({ year, value }) => Math.log(value / currentValue(predict(sample as never, year - model.years[0])))),
    ...[...groupBy(cellMisfits(model, sample), ({ year }) => year).values()]
      .slice(0, count)
      .map((cells) => meanOf(cells.map(({ misfit }) => misfit))),
  ]);
  return meanOf(logs.filter(Number.isFinite)) || 0;
}

/** Each curve goes through the stock's mean SSB and recruitment, with a middling steepness. */
function curveStarts({ histories }: Population, starts: Starts, isForced: boolean): void {
  for (const history of histories) {
    const { recruitment } = history.stock;
    const parameters = recruitment.model === "random" ? recruitment.curve?.parameters : undefined;
    const steepness = history.curve?.form.steepness;
    if (!parameters || !steepness || parameters.steepness) continue;
    const [ssb, recruits] = [history.ssb, history.recruitment].map((series) =>
      meanOf(history.numbers.map((_, y) => currentValue(series.call(history, y)))),
    );
    const suited = mapValues(
      steepness.parameters({ steepness: 0.7, unfishedRecruitment: recruits }, ssb / recruits),
      currentValue,
    );
    const slope = parameters.alpha?.elements[0];
    if (!isForced && !(slope?.variable && isGross(slope.value / suited.alpha))) continue;
    for (const [name, value] of Object.entries(suited)) startAt(starts, parameters[name], value);
  }
}

export interface Rescaling {
  readonly model: Model;
  readonly population: ModelFunction<Population>;
  readonly problem: Problem<Population>;
  /** Starts that replace the model's own. */
  readonly given?: Values;
}

/** Nothing if the start is not grossly off, unless it `isForced`. */
export function rescaled({ model, population, problem, given }: Rescaling, isForced = false): Starts | undefined {
  const terms = problem.termsAt(given);
  const variables = [...problem.fixed, ...problem.random];
  const starts = new Starts();
  const current = (): Population => evaluate(population, new Map([...(given ?? []), ...starts]));
  const isOff = (sources: readonly Source[]): boolean => isForced || sources.some((source) => isFarFrom(source, terms));
  if (!given) for (const covariate of model.covariates) covariateStarts(model, covariate, starts);
  const isNumbers = ({ name }: Variable["label"]): boolean =>
    model.stocks.some(
      (stock) => name.startsWith(`stocks.${stock.name}.`) && NUMBERS.test(name.slice(stock.name.length + 8)),
    );
  // Far too many spawners can leave a curve no recruits at all, so the first year is put right before the rest are judged.
  // Numbers that are known do not move, so the others take several steps.
  for (const count of isOff(model.fleets) ? [1, Infinity, Infinity, Infinity] : []) {
    const shift = misfitOf(model, current().fleets, predictedCatchData, count);
    for (const { key, label, start } of variables)
      if (isNumbers(label)) starts.set(key, (starts.get(key) ?? given?.get(key) ?? start) + shift);
  }
  const hasCurve = model.stocks.some(
    ({ recruitment }) => recruitment.model === "random" && recruitment.curve?.parameters.alpha,
  );
  if (hasCurve && (!given || starts.size > 0)) curveStarts(current(), starts, starts.size > 0);
  if (starts.size === 0 && !isOff(model.indices)) return undefined;
  for (const sample of current().indices) {
    const q = currentValue(sample.factor?.mean() ?? 1);
    if (sample.source.numbersAtAge) catchabilityStarts(model, sample, starts);
    else startAt(starts, sample.source.catchability.parameter, q * Math.exp(misfitOf(model, [sample], predictedIndex)));
  }
  return starts.size > 0 ? starts : undefined;
}
