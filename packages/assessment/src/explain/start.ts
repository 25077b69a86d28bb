// Why a fit cannot begin, as faults of its input.
import { currentValue, GraphSizeError } from "@wham-ts/autodiff";
import { type Fault, InputError } from "@wham-ts/formats";
import { lengthBins } from "@wham-ts/growth";
import { evaluate, keyOf, type Label, StartError, type Values } from "@wham-ts/laplace";
import type { Forms, Model } from "@wham-ts/model";
import { compositionsOf } from "@wham-ts/model";
import { describeRuns, membersOf } from "@wham-ts/model/lists";
import { assess, type Population } from "../equations/assess.js";
import { predictedNumbers } from "../equations/samples.js";
import { CORNER, describeLabels, hasHockeyStick } from "./wording.js";

/** The ages or lengths of a composition at which fish were seen and none are predicted. */
function impossibleCategories(
  model: Model,
  { fleets, indices }: Population,
  { name, at = {} }: Label,
): string | undefined {
  const edges = model.lengths ? lengthBins(model.lengths).lowerEdges : [];
  for (const sample of [...fleets, ...indices]) {
    const { path, numbersAtAge } = sample.source;
    if (numbersAtAge && name === `${path}.numbersAtAge`) {
      const k = Number(at.age) - model.ages[0] - numbersAtAge.ages[0];
      if (currentValue(predictedNumbers(sample, Number(at.year) - model.years[0])[k]) === 0)
        return `In ${at.year} fish were seen at age ${at.age}, where the model predicts none. If that age cannot be there, leave it out of "ages".`;
    }
    const sampled = compositionsOf(sample.source).find(({ term }) => term === name);
    const observed = sampled?.data.observations.find(
      ({ year, length, sex }) => year === at.year && length === at.length && sex === at.sex,
    );
    if (!sampled || !observed) continue;
    const isLengths = sampled.kind === "lengthComposition";
    const predicted = sample.part(sampled.part).composition(sampled.kind, observed.year - model.years[0], {
      sex: observed.sex,
      bin: edges.indexOf(observed.length ?? 0),
    });
    const wrong = (isLengths ? edges : membersOf(model.ages)).filter((_, k, all) =>
      [k, all.length + k].some((each) => observed.amounts[each] > 0 && !(currentValue(predicted[each]) > 0)),
    );
    if (wrong.length > 0)
      return `In ${observed.year} fish were seen at ${isLengths ? "length" : "age"} ${describeRuns(wrong).slice(0, 60)}, where the model predicts none.`;
  }
  return undefined;
}

function negativeSd({ biology }: Population): string | undefined {
  for (const { stock, sex, ageLength } of biology.units) {
    for (const [y, year] of biology.scope.years.entries()) {
      const a = [0, 0.5, 1]
        .map((time) => ageLength?.sd(y, time).findIndex((sd) => !(currentValue(sd) > 0)) ?? -1)
        .find((each) => each >= 0);
      if (a !== undefined)
        return `The sd of length of ${sex === "male" ? "the males of " : ""}${stock.name} is not positive at age ${biology.scope.model.ages[0] + a} in ${year}. Change stocks.${stock.name}.growth.sd, or the curve's starting values.`;
    }
  }
  return undefined;
}

export function startFaults(model: Model, forms: Forms, labels: readonly Label[], values?: Values): Fault[] {
  if (labels.length === 0) {
    const isDiffuse =
      model.fleets.some(({ walk }) => walk) ||
      model.stocks.some(({ initialNumbers }) => initialNumbers.model === "diffuse");
    const message = [
      "The random effects have no most likely value at the starting values.",
      hasHockeyStick(model) && CORNER,
      "Start closer to the data: check the catchabilities, the numbers and the sds against the units of the catch.",
      isDiffuse &&
        "With a walk of F or diffuse initial numbers, every age needs some data. At an age that has none, F can run to 0 and the numbers to infinity.",
    ];
    return [{ message: message.filter(Boolean).join(" ") }];
  }
  const population = evaluate((context) => assess(model, forms, context), values);
  const general =
    negativeSd(population) ??
    "Check that the numbers, weights and selectivity there are above 0, and that the starting values suit the units of the data.";
  return [...new Set(labels.map(({ name }) => name))].map((name) => {
    const own = labels.filter((label) => label.name === name);
    const where = own.length === 1 ? keyOf(own[0]) : describeLabels(own);
    return {
      key: name,
      message: [
        `The likelihood is not finite at the starting values, in ${where}.`,
        impossibleCategories(model, population, own[0]),
        general,
      ]
        .filter(Boolean)
        .join(" "),
    };
  });
}

/** Runs something that traces the model, and turns the ways in which that can fail into faults of the input. */
export function explainingStart<T>(model: Model, forms: Forms, values: Values | undefined, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof StartError) throw new InputError(startFaults(model, forms, error.labels, values));
    if (!(error instanceof GraphSizeError)) throw error;
    if (error.what !== "operations")
      throw new InputError({
        message: `The model has more than ${error.limit} ${error.what}. Use fewer years, ages, fleets or regions, or fewer deviations.`,
      });
    throw new InputError({
      message: `The model needs more than ${error.limit / 1e6} million operations. Use fewer years, ages, length bins or regions; or add survival deviations, with which each year depends only on the one before.`,
    });
  }
}
