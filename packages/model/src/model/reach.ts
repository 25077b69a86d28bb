// Which parts of a model change from year to year, and which of those changes reach its advice.
import type { Forms } from "../forms.js";
import type { Input, Scenario } from "./advice.js";
import type { Effect } from "./idioms.js";
import type { Population, Specification } from "./model.js";
import { blocksOf, gearOf, gearsOf, unitsOf } from "./sexes.js";
import type { Stock } from "./stock.js";
import { deviationsIn, effectsIn, recruitmentCurves } from "./traverse.js";

const weightsOf = ({ weight, growth }: Stock): unknown[] => [weight, weight.model === "length-weight" && growth];
const maturityOf = ({ maturity, growth }: Stock): unknown[] => [maturity, maturity.model !== "table" && growth];

function mortalityOf(stock: Stock): unknown[] {
  const rates = stock.naturalMortality;
  return [rates, rates.some((rate) => rate?.byWeight && !rate.byWeight.weight) && weightsOf(stock)];
}

/** Each stock, and then each again with its males' biology. */
export const livesOf = (model: Population): Stock[] => unitsOf(model).map(({ stock }) => stock);

function curvesOf({ fleets, selectivity }: Population, only = fleets): unknown {
  return selectivity.filter(({ name }) => only.flatMap(blocksOf).some((blocks) => blocks.includes(name)));
}

function fishingOf(model: Population): unknown[] {
  return [
    curvesOf(model),
    model.fleets.map(({ catchMultiplier, walk, discards }) => [catchMultiplier, walk, discards?.mortality]),
    livesOf(model).map(({ growth }) => growth),
  ];
}

/** The fleets whose weights follow from their curves. */
const weighingSelected = ({ fleets }: Population) =>
  fleets.filter((fleet) => gearsOf(fleet).some(({ weighsSelected }) => weighsSelected));

function catchWeightsOf(model: Population): unknown[] {
  const modelled = unitsOf(model).filter(({ sex }) => model.fleets.some((fleet) => !gearOf(fleet, sex).weight));
  return [modelled.map(({ stock }) => weightsOf(stock)), curvesOf(model, weighingSelected(model))];
}

/** The parts of a model that each input of an equilibrium is worked out from. */
const PARTS: Record<Input, (model: Population) => unknown> = {
  selectivity: fishingOf,
  catchWeight: catchWeightsOf,
  stockWeight: (model) => livesOf(model).map(weightsOf),
  maturity: (model) => livesOf(model).map(maturityOf),
  naturalMortality: (model) => livesOf(model).map(mortalityOf),
  extraMortality: ({ extraMortality }) => extraMortality,
  movement: ({ stocks }) => stocks.map(({ movement }) => movement),
  recruitmentShares: ({ stocks }) => stocks.map(({ recruitShares, femaleShare }) => [recruitShares, femaleShare]),
};

export const isUneven = (series: readonly unknown[] | undefined): boolean =>
  series?.some((each) => String(each) !== String(series[0])) ?? false;

export const hasYearlyDeviations = (part: unknown): boolean =>
  deviationsIn(part).some(({ year, cohort }) => year ?? cohort);

/** Whether deviations or effects make it differ from year to year. */
export const hasProcess = (part: unknown): boolean => hasYearlyDeviations(part) || effectsIn(part).length > 0;

/** The tables and times by year that an input depends on. */
function givenByYear(model: Population, input: Input): (readonly unknown[] | undefined)[] {
  const [stocks, { fleets }] = [livesOf(model), model];
  const tableOf = (part: Stock["weight" | "maturity"]) => (part.model === "table" ? part.table : undefined);
  const spawning = stocks.flatMap(({ weight, spawningTime }) => [tableOf(weight), spawningTime]);
  const landings = fleets.flatMap((fleet) => [fleet.landings?.share, fleet.landings?.weight]);
  const rates = stocks.flatMap(({ naturalMortality }) => naturalMortality);
  const sizeTimes = fleets.map(({ sizeTime }) => sizeTime);
  switch (input) {
    case "selectivity":
      return [...fleets.flatMap(blocksOf), ...sizeTimes];
    case "catchWeight":
      return [
        ...landings,
        ...weighingSelected(model).flatMap(blocksOf),
        ...fleets.flatMap((fleet) =>
          gearsOf(fleet).flatMap(({ weight, discardWeight }) => [
            discardWeight,
            ...(weight ? [weight] : [fleet.sizeTime, ...spawning]),
          ]),
        ),
      ];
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
export function changes(model: Population, input: Input): boolean {
  const isClosedOnce = model.fleets.some(({ fishingMortality }) =>
    fishingMortality.elements.some(({ value }) => value === 0),
  );
  const isWalking = model.fleets.some(({ walk }) => walk && walk.states.length > 1);
  if (input === "selectivity" && (model.fleets.length > 1 || isClosedOnce || isWalking)) return true;
  return hasProcess(PARTS[input](model)) || givenByYear(model, input).some(isUneven);
}

/** The modelled sizes that a projection reads. */
export const projectedSizes = (model: Population): unknown =>
  livesOf(model).map((each) => [weightsOf(each), maturityOf(each)]);

/** The effects that an equilibrium per recruit depends on. */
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
export const goesOnChanging = (model: Population, input: Exclude<Scenario["continued"][number], "growth">): boolean =>
  hasProcess(PARTS[input](model)) ||
  (input === "naturalMortality" &&
    livesOf(model).some(({ naturalMortality }) => naturalMortality.some((rate) => rate?.byWeight)) &&
    changes(model, input));

/** Whether every stock's recruitment settles at a level that depends on its spawners, as MSY needs. */
export function hasEquilibrium(model: Pick<Specification, "stocks">, forms: Forms): boolean {
  const curves = recruitmentCurves(model);
  return curves.length === model.stocks.length && curves.every(({ form }) => forms.recruitment[form]?.equilibrium);
}
