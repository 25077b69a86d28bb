// Which parts of a model change from year to year, and which of those changes reach its advice.
import type { Forms } from "../forms.js";
import type { Averaged, Scenario } from "./advice.js";
import type { Effect } from "./idioms.js";
import type { Specification } from "./model.js";
import type { Stock } from "./stock.js";
import { deviationsIn, effectsIn, recruitmentCurves } from "./traverse.js";

type Population = Omit<Specification, "advice">;

const weightsOf = ({ weight, growth }: Stock): unknown[] => [weight, weight.model === "length-weight" && growth];
const maturityOf = ({ maturity, growth }: Stock): unknown[] => [maturity, maturity.model !== "table" && growth];

function mortalityOf(stock: Stock): unknown[] {
  const rates = stock.naturalMortality;
  return [rates, rates.some((rate) => rate?.byWeight && !rate.byWeight.weight) && weightsOf(stock)];
}

function fishingOf({ fleets, selectivity, stocks }: Population): unknown[] {
  const blocks = selectivity.filter(({ name }) => fleets.some((fleet) => fleet.selectivity.includes(name)));
  return [
    blocks,
    fleets.map(({ catchMultiplier, walk }) => [catchMultiplier, walk]),
    stocks.map(({ growth }) => growth),
  ];
}

/** The parts of a model that each input of an equilibrium is worked out from. */
const PARTS: Record<Averaged, (model: Population) => unknown> = {
  selectivity: fishingOf,
  catchWeight: ({ fleets, stocks }) => fleets.map(({ weight }) => (weight ? { table: weight } : stocks.map(weightsOf))),
  stockWeight: ({ stocks }) => stocks.map(weightsOf),
  maturity: ({ stocks }) => stocks.map(maturityOf),
  naturalMortality: ({ stocks }) => stocks.map(mortalityOf),
  extraMortality: ({ extraMortality }) => extraMortality,
  movement: ({ stocks }) => stocks.map(({ movement }) => movement),
};

export const isUneven = (series: readonly unknown[] | undefined): boolean =>
  series?.some((each) => String(each) !== String(series[0])) ?? false;

export const hasYearlyDeviations = (part: unknown): boolean =>
  deviationsIn(part).some(({ year, cohort }) => year ?? cohort);

/** Whether deviations or effects make it differ from year to year. */
export const hasProcess = (part: unknown): boolean => hasYearlyDeviations(part) || effectsIn(part).length > 0;

/** The tables and times by year that an input depends on. */
function givenByYear({ stocks, fleets }: Population, input: Averaged): (readonly unknown[] | undefined)[] {
  const tableOf = (part: Stock["weight" | "maturity"]) => (part.model === "table" ? part.table : undefined);
  const spawning = stocks.flatMap(({ weight, spawningTime }) => [tableOf(weight), spawningTime]);
  const landings = fleets.flatMap((fleet) => [fleet.landings?.share, fleet.landings?.weight]);
  const rates = stocks.flatMap(({ naturalMortality }) => naturalMortality);
  const sizeTimes = fleets.map(({ sizeTime }) => sizeTime);
  switch (input) {
    case "selectivity":
      return [...fleets.map(({ selectivity }) => selectivity), ...sizeTimes];
    case "catchWeight":
      return [...landings, ...fleets.flatMap(({ weight, sizeTime }) => (weight ? [weight] : [sizeTime, ...spawning]))];
    case "stockWeight":
      return [
        ...spawning,
        ...stocks.map(({ beforeSpawning }) => beforeSpawning?.fishing),
        ...stocks.map(({ beforeSpawning }) => beforeSpawning?.naturalMortality),
        ...sizeTimes,
        ...rates.map((rate) => rate?.byWeight?.weight),
      ];
    case "maturity":
      return stocks.map(({ maturity, spawningTime }) => tableOf(maturity) ?? spawningTime);
    case "naturalMortality":
      return rates.flatMap((rate) =>
        rate?.byWeight && !rate.byWeight.weight ? spawning : [rate?.byWeight?.weight ?? rate?.pattern],
      );
    default:
      return [];
  }
}

/** Whether an input can differ between two years. For `selectivity` that is the pattern of fishing, and not its level. */
export function changes(model: Population, input: Averaged): boolean {
  const isClosedOnce = model.fleets.some(({ fishingMortality }) =>
    fishingMortality.elements.some(({ value }) => value === 0),
  );
  const isWalking = model.fleets.some(({ walk }) => walk && walk.states.length > 1);
  if (input === "selectivity" && (model.fleets.length > 1 || isClosedOnce || isWalking)) return true;
  return hasProcess(PARTS[input](model)) || givenByYear(model, input).some(isUneven);
}

/** The modelled sizes that a projection reads. */
export const projectedSizes = ({ stocks }: Population): unknown =>
  stocks.map((each) => [weightsOf(each), maturityOf(each)]);

/** Those that an equilibrium per recruit depends on. */
export const biologicalEffects = (model: Population): Effect[] =>
  effectsIn(Object.values(PARTS).map((partOf) => partOf(model)));

export const recruitmentEffects = ({ stocks }: Population): Effect[] =>
  effectsIn(stocks.map(({ recruitment }) => recruitment));

/** The effects that read their covariates in projected years. The others act on inputs that are held at an average. */
export const projectedEffects = (model: Population, continued: Scenario["continued"]): Effect[] => [
  ...recruitmentEffects(model),
  ...effectsIn([projectedSizes(model), continued.map((input) => input !== "growth" && PARTS[input](model))]),
];

/** Whether an input that is continued goes on changing. */
export const goesOnChanging = (model: Population, input: "naturalMortality" | "movement" | "extraMortality"): boolean =>
  hasProcess(PARTS[input](model)) ||
  (input === "naturalMortality" &&
    model.stocks.some(({ naturalMortality }) => naturalMortality.some((rate) => rate?.byWeight)) &&
    changes(model, input));

/** Whether every stock's recruitment settles at a level that depends on its spawners, as MSY needs. */
export function hasEquilibrium(model: Pick<Specification, "stocks">, forms: Forms): boolean {
  const curves = recruitmentCurves(model);
  return curves.length === model.stocks.length && curves.every(({ form }) => forms.recruitment[form]?.equilibrium);
}
