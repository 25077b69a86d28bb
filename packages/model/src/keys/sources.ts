// The keys of what is observed: fleets, indices and covariates; and of the selectivity that the first two use.
import { FISHING_MORTALITY, LANDINGS, NUMBERS_AT_AGE } from "./at-age.js";
import {
  BOUNDED_KEYS,
  BOUNDED_MAP,
  column,
  MALE_OFFSET,
  PARAMETER,
  ROWS,
  SERIES,
  SEXED_VARYING,
  TABLE,
  TIME,
  VARYING,
} from "./idioms.js";
import {
  between,
  either,
  flag,
  form,
  gappy,
  key,
  list,
  named,
  number,
  numbers,
  part,
  REQUIRED,
  range,
  type Shape,
  text,
  wholes,
  words,
} from "./shapes.js";

export const SELECTIVITY = part("SelectivityKeys", "A selectivity: a parameter whose elements are those of its form.", {
  ...BOUNDED_KEYS,
  maleOffset: {
    ...MALE_OFFSET.maleOffset,
    description:
      "With `sexes: 2`: a parameter that is added to each of the curve's parameters for males, on the link scale.",
  },
  form: key(form("selectivity"), "The shape of the curve.", { default: "logistic" }),
});

export const SELECTIVITIES = named(either(number, numbers, SELECTIVITY));

const units = words("numbers", "biomass");
const ofLikelihood = (description: string) => key(PARAMETER, `A parameter of ${description}.`);

const bySex = (name: string, shape: Shape, what: string) =>
  part(name, `With \`sexes: 2\`: ${what}, by the sex of the fish.`, {
    female: key(shape, "Of the females."),
    male: key(shape, "Of the males."),
    both: key(shape, "Of fish that were not sexed."),
  });

const COMPOSITION_KEYS = {
  data: key(
    either(ROWS, bySex("RowsBySex", list(gappy), "inline rows")),
    "A CSV file with a row for each sample, or the rows inline. With two sexes a file may have a column `sex`, and inline rows may be a map of `female`, `male` and `both`.",
    REQUIRED,
  ),
  likelihood: key(form("likelihoods"), "How the samples vary about their prediction.", { default: "multinomial" }),
  concentration: ofLikelihood("the Dirichlets and Dirichlet-multinomials. The higher it is, the less the samples vary"),
  sd: ofLikelihood("the logistic normals: the sd of a log-ratio, in a sample of one fish"),
  rho: ofLikelihood("`logistic-normal-ar1-miss0`: the correlation of neighbouring ages"),
  zeroMidpoint: ofLikelihood(
    "`logistic-normal-01-infl`: the predicted proportion at which half the observations are 0",
  ),
  zeroSlope: ofLikelihood("`logistic-normal-01-infl`: how fast zeros become rare above that proportion"),
  zeroTrials: ofLikelihood("`logistic-normal-01-infl-2par`: the size of a sample that would have as many zeros"),
  dispersion: ofLikelihood("`mvtweedie`, whose variance is dispersion · mean^power"),
  power: ofLikelihood("`mvtweedie`, between 1 and 2"),
};
const sampleSize = key(
  either(number, gappy, bySex("SizesBySex", column, "the `n` of each row")),
  "The effective sample size of each observation: one number, or a list by year. A map of `female`, `male` and `both` gives each row its own `n` instead.",
  { otherwise: "the file's column `n`" },
);
const sexes = key(
  words("joint", "separate"),
  "`joint` fits a year's female and male rows as one observation, so that they also show the sex ratio. `separate` fits each by itself.",
  { default: "joint" },
);
const ages = key(wholes, "The ages that were looked for, if not all. The others are unobserved, not zero.", {
  otherwise: "all, or those of the index",
});
const bins = key(
  numbers,
  "If its bins are coarser than the model's: their lower edges, which must be among those of `lengths`. The first and the last hold the tails.",
  { otherwise: "the model's" },
);
const ofPlugins = { of: "likelihoods", shape: PARAMETER } as const;

export const AGE_COMPOSITION = part(
  "WrittenAgeComposition",
  "Proportions by age. The file has the columns `year`, `n`, and one for each age.",
  {
    ...COMPOSITION_KEYS,
    sampleSize,
    sexes,
    units: key(units, "For an index: whether the proportions are of `numbers` or of `biomass`.", {
      default: "numbers",
    }),
    ages,
  },
  ofPlugins,
);

const LENGTH_COMPOSITION = part(
  "WrittenLengthComposition",
  "Proportions by length. The file has the columns `year`, `n`, and one for each bin, headed by its lower edge.",
  { ...COMPOSITION_KEYS, sampleSize, sexes, bins },
  ofPlugins,
);

const AGE_AT_LENGTH = part(
  "WrittenAgeAtLength",
  "The ages of fish of known length. The file has the columns `year`, `length`, `n`, and one for each age.",
  { ...COMPOSITION_KEYS, ages, bins },
  ofPlugins,
);

const OBSERVED_WEIGHT = part("WrittenObservedWeight", "Mean weights at age, as data. Both tables may have gaps.", {
  data: key(TABLE, "The mean weights.", REQUIRED),
  cv: key(TABLE, "Their coefficients of variation.", REQUIRED),
});

const PERIOD_OF_USE = part("SelectivityPeriod", "The selectivity of some years.", {
  years: key(range, "The period's first and last year.", REQUIRED),
  use: key(text, "The name of a block under `selectivity`.", REQUIRED),
});

const BLOCKS = either(text, list(PERIOD_OF_USE));

const SOURCE_WEIGHT = either(
  TABLE,
  part("SelectedWeight", "Weights that follow from the lengths of the fish that are taken.", {
    model: key(
      words("selected"),
      "`selected` gives each part of the catch the mean weight of its own fish. Each stock needs `length-weight`.",
      REQUIRED,
    ),
  }),
);

const females = { otherwise: "the females'" } as const;

export const MALE_INDEX = part("MaleIndex", "How an index meets the males, where that differs from the females.", {
  selectivity: key(BLOCKS, "The males' block, or a list of `{ years, use }`.", females),
  selectivityScale: key(PARAMETER, "A parameter that multiplies the males' selectivity.", { start: 1, known: true }),
  weight: key(SOURCE_WEIGHT, "The weights of its males.", { otherwise: "its `weight`, or else the males' own" }),
});

const MALE_FLEET = part("MaleFleet", "How a fleet meets the males, where that differs from the females.", {
  ...MALE_INDEX.keys,
  retention: key(BLOCKS, "The block that gives the share of the males that is landed.", females),
  discardWeight: key(TABLE, "A table of the weights of the discarded males.", {
    otherwise: "`discards.weight`, or else that of the landed males",
  }),
});

const UNSORTED = part("WrittenUnsorted", "Samples of one part of a fleet's catch.", {
  ageComposition: key(AGE_COMPOSITION, "Its proportions by age."),
  lengthComposition: key(LENGTH_COMPOSITION, "Its proportions by length."),
  ageAtLength: key(AGE_AT_LENGTH, "The ages of its fish of known length."),
});

export const DISCARDS = part("WrittenDiscards", "The fish that a fleet catches and does not land.", {
  mortality: key(
    SEXED_VARYING,
    "A parameter by age: the share of the discards that die. One number is one parameter for all ages.",
    { start: 1, known: true },
  ),
  data: key(SERIES, "All the discards, dead or alive: a series."),
  units: key(
    words("biomass", "numbers", "ratio"),
    "What `data` holds. `ratio` is the weight discarded over the weight landed.",
    { default: "biomass" },
  ),
  sdScale: key(PARAMETER, "A parameter that multiplies the sd of each log observation.", { start: 1, known: true }),
  weight: key(TABLE, "A table of the weights of the discarded fish.", { otherwise: "as for the landings" }),
  ...UNSORTED.keys,
});

export const SOURCE_KEYS = {
  region: key(text, "The region where it works.", { otherwise: "the only one" }),
  selectivity: key(
    BLOCKS,
    "The name of a block under `selectivity`, or a list of `{ years, use }` that covers every year.",
    { otherwise: "required, but for a walk of F, and for an index with `numbersAtAge` or `measures`" },
  ),
  weight: key(
    SOURCE_WEIGHT,
    "A table of the weights of its fish, which is used in place of modelled weights; or `{ model: selected }`.",
    {
      otherwise: "the first stock's table, or each stock's modelled weights",
    },
  ),
  sdScale: key(PARAMETER, "A parameter that multiplies the sd of each log observation.", { start: 1, known: true }),
  numbersAtAge: key(NUMBERS_AT_AGE, "Its numbers at age, in place of a series and an age composition."),
  ...UNSORTED.keys,
  ageingError: key(
    ROWS,
    "The chance of reading each true age as each age: a table with the column `age`, and one for each read age.",
  ),
  observedWeight: key(OBSERVED_WEIGHT, "Its mean weights at age, as data for modelled weights."),
  sizeTime: key(TIME, "When its fish are measured, as a fraction of the year.", {
    otherwise: "an index's `time`, or the middle of a fleet's seasons",
  }),
};

export const FLEET = part("WrittenFleet", "A fishery.", {
  ...SOURCE_KEYS,
  catch: key(SERIES, "The reported catch: a series. With `retention`, it is the landings.", {
    otherwise: "required without `numbersAtAge` or `discards.data`",
  }),
  catchUnits: key(
    units,
    "Whether `catch` is `biomass` or `numbers`. Either way, yields, quotas and catch options are in weight.",
    { default: "biomass" },
  ),
  retention: key(
    BLOCKS,
    "The block under `selectivity` that gives the share of the catch that is landed, or a list of `{ years, use }`.",
    { otherwise: "all is landed" },
  ),
  discards: key(DISCARDS, "With `retention`: the discards' `mortality`, weights and data."),
  unsorted: key(UNSORTED, "With `retention`: compositions of the catch before it is sorted."),
  male: key(MALE_FLEET, "With `sexes: 2`: the males' own selectivity, retention and weights."),
  landings: key(LANDINGS, "The `share` of the catch that is landed, and its `weight`."),
  seasons: key(wholes, "The seasons in which it fishes. F is a rate per year, at full strength in those seasons.", {
    otherwise: "all",
  }),
  closed: key(
    list(range),
    "Ranges of years with no fishing, as in `[[1993, 1996]]`. A year that merely lacks a catch has its F estimated.",
  ),
  fishingMortality: key(
    either(number, numbers, FISHING_MORTALITY),
    "A parameter by year: F at a selectivity of 1. It may instead be a process.",
    { start: 0.2 },
  ),
  lastYearF: key(
    words("carried", "estimated"),
    "If the last year has no catch: whether its F is `carried` from the year before, or `estimated`.",
    { default: "carried" },
  ),
  catchMultiplier: key(
    VARYING,
    "The true catch ÷ the reported catch, so 1.2 means that a fifth more was caught than was reported. With `treatment: free`, give its deviations `blocks`, since a free one in every year could explain any catch.",
    { start: 1, known: true },
  ),
});

const early = between({ least: -1, most: 1 });

export const INDEX = part("WrittenIndex", "A survey, or any other index of abundance.", {
  ...SOURCE_KEYS,
  male: key(MALE_INDEX, "With `sexes: 2`: the males' own selectivity and weights."),
  data: key(SERIES, "The index: a series.", { otherwise: "required without `numbersAtAge`" }),
  measures: key(
    words("ssb", "stock", "exploitable-biomass"),
    "In place of `selectivity`, for an index without ages: the year's `ssb`; the whole `stock`, in its `units`; or the `exploitable-biomass`, which weighs each age by its share of F.",
  ),
  units: key(units, "Whether it counts `numbers` or weighs `biomass`.", { default: "numbers" }),
  time: key(
    either(early, list(early)),
    "When it is taken, as a fraction of the year. With one season it may go down to −1, for a survey before 1 January.",
    { default: 0.5 },
  ),
  ages: key(
    wholes,
    "The ages that it covers, in its total, its ages and its lengths. The others are unobserved, not zero.",
    { otherwise: "all" },
  ),
  catchability: key(
    either(number, numbers, BOUNDED_MAP),
    "A parameter: the index per selected fish, or per unit of their weight. With `numbersAtAge` it is by age. It lies between 0 and 1000. If you give no `upper`, the fit raises that bound when the units need it.",
    { start: 0.3 },
  ),
  power: key(
    PARAMETER,
    "A parameter: the index follows what it measures, raised to this power. With `numbersAtAge` it is by age.",
    { start: 1, known: true },
  ),
});

export const COVARIATE = part("WrittenCovariate", "An environmental series.", {
  data: key(SERIES, "The observations: a series, with or without `sd`.", REQUIRED),
  center: key(
    either(flag, number),
    "`true` subtracts the mean of the observations, and a number subtracts that number. Values that you give for advice stay in the units of the data.",
    { default: false },
  ),
  process: key(
    words("ar1", "random-walk", "known"),
    "How the true values change from year to year. `known` uses the data as they are, without error.",
    { default: "ar1" },
  ),
  mean: key(PARAMETER, "For `ar1`: a parameter, the long-run mean. The default start is R WHAM's.", { start: -1.3 }),
  rho: key(PARAMETER, "For `ar1`: a parameter, the correlation between one year and the next.", { start: 0 }),
  initial: key(PARAMETER, "For `random-walk`: a parameter, the first year's true value.", { start: -1.3 }),
  sd: key(PARAMETER, "A parameter: the sd of a year's true value, given the year before.", { start: 1 }),
  observationSd: key(VARYING, "A parameter that replaces the data's `sd`. It may have `deviations` by year.", {
    otherwise: "the data's `sd`, or else estimated",
  }),
});
