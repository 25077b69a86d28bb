import {
  DEVIATIONS,
  PARAMETER,
  PARAMETER_KEYS,
  PERIOD,
  SEXED_KEYS,
  SEXED_PARAMETER,
  SEXED_VARYING,
  TABLE,
  TIME,
  VARYING,
  VARYING_KEYS,
} from "./idioms.js";
import {
  either,
  flag,
  form,
  fraction,
  key,
  list,
  named,
  number,
  numbers,
  part,
  positive,
  REQUIRED,
  text,
  whole,
  wholes,
  words,
} from "./shapes.js";

/** The default start of any number of fish. */
export const MANY_FISH = Math.exp(10);

const NO_START = { otherwise: "required, since it has units" } as const;

export const MATURITY = part(
  "MaturityByLength",
  "Maturity as a curve in length, averaged over each age's lengths at spawning.",
  {
    model: key(words("length-logistic"), "The only curve is `length-logistic`."),
    midpoint: key(SEXED_PARAMETER, "A parameter: the length at which half are mature.", NO_START),
    width: key(
      SEXED_PARAMETER,
      "A parameter: the length over which the odds of maturity rise by a factor of e.",
      NO_START,
    ),
  },
);

export const WEIGHT = part(
  "ModelledWeight",
  "Weights that are estimated. With `by-age`, this is itself a parameter: the weights on 1 January.",
  {
    ...SEXED_KEYS,
    model: key(
      words("length-weight", "by-age"),
      "`length-weight` is coefficient · length^exponent. `by-age` has a weight for each age.",
      REQUIRED,
    ),
    coefficient: key(
      SEXED_VARYING,
      "For `length-weight`: the weight at a length of 1. It may have effects, and deviations by `year` or `cohort`.",
      NO_START,
    ),
    exponent: key(
      SEXED_VARYING,
      "For `length-weight`: the power of length, near 3. It may vary like the coefficient.",
      REQUIRED,
    ),
    deviations: key(DEVIATIONS, "Of weight at age: by `age`; by `year` and `age`; or by those and `cohort`."),
  },
);

export const GROWTH = part(
  "WrittenGrowth",
  "How length follows from age. Each parameter of a curve may have effects, and deviations by `year` or `cohort`.",
  {
    ...SEXED_KEYS,
    model: key(
      form("growth", "by-age"),
      "A curve: `von-bertalanffy` or `richards`. Or `by-age`, for which `value` lists each age's length on 1 January.",
      REQUIRED,
    ),
    rate: key(SEXED_VARYING, "The curve's K, per year.", NO_START),
    asymptoticLength: key(SEXED_VARYING, "The curve's L∞.", NO_START),
    shape: key(SEXED_VARYING, "The shape γ of `richards`. At 1 it is von Bertalanffy's curve."),
    referenceLength: key(SEXED_VARYING, "The length at `referenceAge`.", NO_START),
    referenceAge: key(positive, "The age at which the curve begins. Before it, length rises in a straight line.", {
      otherwise: "1, or the first age if that is greater",
    }),
    shrinking: key(flag, "`false` keeps a fish that is above the year's L∞ at its length.", { default: true }),
    sd: key(
      SEXED_PARAMETER,
      "A parameter with two values, as in `[3, 6]`: the sd of length of the youngest fish, and of the oldest.",
      NO_START,
    ),
    deviations: key(
      DEVIATIONS,
      "Of length at age: by `age`; by `year` and `age`; or by those and `cohort`. Around a curve they make it semi-parametric.",
    ),
  },
  { of: "growth", shape: SEXED_VARYING },
);

export const INITIAL_NUMBERS = part("WrittenInitialNumbers", "The numbers on 1 January of the first year.", {
  ...PARAMETER_KEYS,
  model: key(
    words("by-age", "equilibrium", "random", "diffuse"),
    "`by-age` estimates a number for each age, starting from `value`. `equilibrium` is the stock that a steady recruitment and F lead to. `random` scatters the ages about a `mean`. `diffuse` makes them random effects about which nothing is assumed, as SAM does.",
    { default: "by-age" },
  ),
  recruitment: key(PARAMETER, "For `equilibrium`: a parameter, the steady recruitment.", { start: MANY_FISH }),
  fishingMortality: key(
    PARAMETER,
    "For `equilibrium`: a parameter, the steady F of all fleets at `fullAge`. A known 0 is an unfished start.",
    { start: 0.1 },
  ),
  fullAge: key(whole, "For `equilibrium`: the age that has that F. It is one age for all stocks.", {
    otherwise: "the most fished age at the starting values",
  }),
  mean: key(PARAMETER, "For `random`: a parameter, the median number at any age.", { start: 1 }),
  deviations: key(DEVIATIONS, "For `random`: the scatter by `age`.", { otherwise: "`{ age: iid }`" }),
});

export const RECRUITMENT = part(
  "WrittenRecruitment",
  "How many fish enter at the first age, from the second year on.",
  {
    ...VARYING_KEYS,
    model: key(
      form("recruitment", "annual", "random-walk"),
      "What each year's recruitment scatters about: a `mean`; last year's (`random-walk`); or the curve `beverton-holt`, `ricker` or `hockey-stick`. `annual` estimates each year freely, and takes no deviations, effects or `survival`.",
      { default: "annual" },
    ),
    value: key(
      either(number, numbers),
      "The numbers to start from, by year from the second. With `annual` they may be known.",
      { otherwise: "22026" },
    ),
    mean: key(PARAMETER, "For `mean`: a parameter, the median recruitment.", { otherwise: "estimated from 22026" }),
    breaks: key(
      wholes,
      "For `mean`: the years after which the mean changes. `[1995]` gives one mean up to 1995, and another from 1996. Projections take the last.",
    ),
    plateau: key(PARAMETER, "For `hockey-stick`: a parameter, the median recruitment above the breakpoint.", {
      otherwise: "estimated from 22026",
    }),
    breakpoint: key(
      PARAMETER,
      "For `hockey-stick`: a parameter, the SSB below which recruitment falls in proportion.",
      {
        otherwise: "estimated from 22026",
      },
    ),
    alpha: key(PARAMETER, "A parameter of Beverton–Holt and Ricker: the recruits per unit of SSB when SSB is near 0.", {
      otherwise: "estimated from 1",
    }),
    beta: key(PARAMETER, "A parameter of those two curves: their density dependence.", {
      otherwise: "estimated from 1, or for Ricker from e⁻¹⁰",
    }),
    steepness: key(
      PARAMETER,
      "In place of `alpha` and `beta`: the share of unfished recruitment that a fifth of the unfished SSB gives. The result has both pairs.",
      { start: 0.7 },
    ),
    unfishedRecruitment: key(PARAMETER, "The parameter that goes with `steepness`.", { start: MANY_FISH }),
    biologyYears: key(PERIOD, "The years whose mean biology defines steepness and unfished recruitment.", {
      otherwise: "the last five",
    }),
    deviations: key(DEVIATIONS, "The scatter of each year about what is expected.", { otherwise: "`{ year: iid }`" }),
    shares: key(
      named(VARYING),
      "By region, a parameter: its relative share of the recruits, which may have deviations by `year` and effects. Name the home too, and make one share known.",
      { otherwise: "all recruit at home" },
    ),
    femaleShare: key(
      VARYING,
      "With `sexes: 2`: a parameter, the share of females among the recruits. It may have deviations by `year` and effects.",
      { start: 0.5, known: true },
    ),
    biasAdjustment: key(
      either(flag, list(fraction)),
      "For penalized deviations: `true` gives each year the share of the lognormal correction that its data support (Methot and Taylor 2011), which takes a second fit. A list gives those shares, by year from the second.",
      { default: false },
    ),
  },
  { of: "recruitment", shape: PARAMETER },
);

const REGIONAL_SURVIVAL = {
  deviations: key(DEVIATIONS, "By `year` and `age`, as in `{ year: iid, age: iid }`.", REQUIRED),
  value: key(TABLE, "A table of numbers at age to start from."),
};

export const SURVIVAL = part("WrittenSurvival", "Makes the numbers at the older ages random effects too.", {
  ...REGIONAL_SURVIVAL,
  coupled: key(flag, "`true` correlates the recruits' deviations with those of the older ages.", {
    default: false,
  }),
  regions: key(
    named(part("RegionalSurvival", "What differs in one region.", REGIONAL_SURVIVAL)),
    "By region, keys that replace the stock's. A region with its own `deviations` has its own sds and correlations.",
  ),
});

const MORTALITY_KEYS = {
  ...SEXED_KEYS,
  value: key(TABLE, "The start or the known value: one number, a list by age, or a table.", {
    start: 0.2,
    known: true,
  }),
  model: key(words("by-age", "weight"), "With `weight`, M is value · weight^−exponent.", { default: "by-age" }),
  exponent: key(PARAMETER, "For `weight`: a parameter.", { start: 0.305 }),
  weight: key(TABLE, "For `weight`: a table of the weights to use.", { otherwise: "the stock's" }),
};

export const MORTALITY = part(
  "WrittenMortality",
  "M, as a parameter by age. It is one parameter for all ages when `value` is one number and `estimate` is no list.",
  {
    ...MORTALITY_KEYS,
    regions: key(
      named(either(TABLE, part("RegionalMortality", "M in one region.", MORTALITY_KEYS))),
      "By region, keys that replace the stock's, with parameters of their own.",
    ),
  },
);

export const MOVE = part("WrittenMove", "One way between two regions. It is a parameter, and may differ by age.", {
  ...SEXED_KEYS,
  from: key(text, "The region that the fish leave.", REQUIRED),
  to: key(text, "The region that they go to.", REQUIRED),
  seasons: key(wholes, "The seasons in which they move, counted from 1.", { otherwise: "all" }),
});

export const MOVEMENT = part(
  "WrittenMovement",
  "How a stock moves between regions.",
  {
    form: key(form("movement"), "The name of a plugin's form of movement.", { otherwise: "that of `timing`" }),
    timing: key(
      words("sequential", "simultaneous"),
      "`sequential` moves the survivors at the end of a season. `simultaneous` moves fish all through it, while they die.",
      { default: "sequential" },
    ),
    seasons: key(wholes, "For a plugin's form without `moves`: the seasons in which it acts.", { otherwise: "all" }),
    moves: key(named(MOVE), "The moves, by names of your choice."),
    mustLeave: key(named(wholes), "By region, the seasons at whose end no fish may stay there."),
  },
  { of: "movement", shape: VARYING },
);

export const BEFORE_SPAWNING = part(
  "WrittenBeforeSpawning",
  "The shares of a year's mortality that act before spawning.",
  {
    fishing: key(TABLE, "A table of the share of F.", { default: 0 }),
    naturalMortality: key(TABLE, "A table of the share of M, and of any extra mortality.", { default: 0 }),
  },
);

const MALE_STOCK = part(
  "MaleStock",
  "What males have of their own. M, a table, and a map with a `model` replace the whole. Any other map replaces only the keys that it names.",
  {
    naturalMortality: key(either(TABLE, MORTALITY), "The males' M.", { otherwise: "the females'" }),
    growth: key(GROWTH, "The males' growth, as in `{ rate: { value: 0.3 } }`.", { otherwise: "the females'" }),
    weight: key(either(TABLE, WEIGHT), "The males' weights.", { otherwise: "the females'" }),
    maturity: key(either(TABLE, MATURITY), "The males' maturity.", { otherwise: "the females'" }),
  },
);

export const STOCK = part("WrittenStock", "One stock: its biology, and how its numbers begin and are renewed.", {
  region: key(text, "Its home: the region where it spawns and recruits, unless it has `recruitment.shares`.", {
    otherwise: "the region of its name, or the only one",
  }),
  presence: key(named(wholes), "By region, the ages that may be there on 1 January.", {
    otherwise: "all ages, where it recruits",
  }),
  spawningRegions: key(list(text), "The regions whose fish count in SSB.", { otherwise: "those where it recruits" }),
  spawningTime: key(TIME, "When it spawns, as a fraction of the year.", { default: 0 }),
  beforeSpawning: key(
    BEFORE_SPAWNING,
    "In place of `spawningTime`: the shares of F and of M that act before it spawns. It needs one season and no movement.",
  ),
  maturity: key(either(TABLE, MATURITY), "The proportion mature: a table, or a curve in length.", REQUIRED),
  weight: key(either(TABLE, WEIGHT), "The weight of a fish at spawning: a table, or a model.", REQUIRED),
  growth: key(GROWTH, "Lengths at age, which any data or curve by length needs."),
  initialNumbers: key(either(number, numbers, INITIAL_NUMBERS), "The numbers at age in the first year.", {
    otherwise: "estimated by age",
  }),
  recruitment: key(either(number, numbers, RECRUITMENT), "The recruits of each later year.", {
    otherwise: "estimated by year",
  }),
  survival: key(SURVIVAL, "Random variation in survival, which makes this a full state-space model."),
  naturalMortality: key(either(TABLE, MORTALITY), "M, per year: a known table, or a parameter.", {
    otherwise: "known 0.2",
  }),
  movement: key(MOVEMENT, "Moves between regions."),
  male: key(MALE_STOCK, "With `sexes: 2`: the males' own `naturalMortality`, `growth`, `weight` and `maturity`."),
  spawners: key(
    words("female", "both"),
    "With `sexes: 2`: whether SSB is that of the mature females, or of `both` sexes.",
    {
      default: "female",
    },
  ),
});
