// The shapes that recur in a model file: tables, and the three idioms of parameters, deviations and effects.
import {
  alias,
  between,
  either,
  flag,
  fraction,
  gappy,
  key,
  list,
  named,
  number,
  numbers,
  part,
  positive,
  REQUIRED,
  range,
  text,
  whole,
  wholes,
  words,
} from "./shapes.js";

const oneOrMore = either(number, numbers);
const member = either(whole, text);
export const column = either(number, gappy);

export const TABLE = alias(
  "WrittenTable",
  "Values by year and age: a CSV file, one number, a list by age, or a list of rows by year.",
  either(text, number, gappy, list(gappy)),
);

export const ROWS = alias("WrittenRows", "A CSV file, or its rows inline.", either(text, list(gappy)));

export const INLINE_SERIES = part(
  "InlineSeries",
  "Observations by year, written inline. Each key is a list, or one number for all years.",
  {
    year: key(either(whole, wholes), "The years of the observations.", { otherwise: "the model's years" }),
    value: key(column, "The observations, with null for a gap.", REQUIRED),
    cv: key(column, "Their coefficients of variation: 0.2 means 20%."),
    sd: key(
      column,
      "In place of `cv`: the sd of each observation's log. For a covariate, the sd of the observation itself.",
    ),
  },
);

export const SERIES = alias(
  "WrittenSeries",
  "Observations by year: a CSV file, or the columns inline.",
  either(text, INLINE_SERIES),
);

export const TIME = alias(
  "WrittenTime",
  "A fraction of the year: one number, or a list by year.",
  either(fraction, list(fraction)),
);

export const LISTED_YEARS = { years: key(wholes, "The years, one by one, for a period with gaps.") };

export const PERIOD = alias(
  "WrittenPeriod",
  "Years to average over: a range, or a list with gaps as in `{ years: [2015, 2016, 2019] }`.",
  either(range, part("ListedYears", "Years that need not follow one another.", LISTED_YEARS)),
);

export const SELECTION = alias(
  "Selection",
  "Some ages, years or names. Those of an inner list go together as one.",
  list(either(whole, text, list(member))),
);

export const PRIOR = part("WrittenPrior", "A normal prior on the link scale, centred on the parameter's value.", {
  sd: key(positive, "The prior's sd on the link scale. For a positive parameter, 0.2 is a CV of about 20%.", REQUIRED),
  treatment: key(
    words("integrated", "penalized"),
    "`integrated` makes the parameter a random effect. `penalized` keeps it a fixed effect, and adds the prior to the nll.",
    { default: "integrated" },
  ),
});

export const PARAMETER_KEYS = {
  value: key(
    oneOrMore,
    "Where the search starts, or the known value. Give the value itself, and not its log. One number serves for all its ages or years.",
  ),
  estimate: key(
    either(flag, SELECTION),
    "`true`, `false`, or a list of the ages, years or names to estimate. `[1, [2, 3]]` estimates age 1 by itself, and ages 2 and 3 as one.",
    { otherwise: "`true` if there is a `value`" },
  ),
  shared: key(
    either(text, named(list(member))),
    "A tag of your choice. Parameters with the same tag are one parameter, started at their mean on the link scale. To share only some elements, give a map from each tag to its elements, as in `{ young: [1], old: [4, 5] }`.",
  ),
  prior: key(PRIOR, "A prior about `value`, as in `{ sd: 0.2 }`."),
};

export const PARAMETER_MAP = part(
  "ParameterKeys",
  "A parameter that is estimated, unless it says otherwise.",
  PARAMETER_KEYS,
);

export const PARAMETER = alias(
  "WrittenParameter",
  "A bare number or list is known. A map with a `value` is estimated.",
  either(number, numbers, PARAMETER_MAP),
);

const axis = words("iid", "ar1");
const correlation = (between: string) => key(PARAMETER, `The correlation between ${between}.`, { start: 0 });

export const CORRELATIONS = part("WrittenCorrelations", "A parameter for each axis that is `ar1`.", {
  year: correlation("one year and the next"),
  age: correlation("neighbouring ages"),
  parameter: correlation("neighbouring parameters of a selectivity"),
  cohort: correlation("one cohort and the next; or, in a field with three axes, along a cohort"),
});

export const BLOCK = part("YearBlock", "A run of years that share a deviation.", {
  years: key(range, "The block's first and last year.", REQUIRED),
  only: key(list(member), "The ages or parameters that change in this block.", { otherwise: "all that deviate" }),
  each: key(flag, "`true` gives each year of the block a deviation of its own.", { default: false }),
  value: key(oneOrMore, "The start or the known value, on the link scale.", { default: 0 }),
  estimate: key(flag, "`false` keeps the block at its `value`.", { default: true }),
});

export const DEVIATIONS = part(
  "WrittenDeviations",
  "Variation that is added on the link scale. It is constant along any axis that is left out.",
  {
    year: key(
      words("iid", "ar1", "random-walk"),
      "How they vary from year to year: independently (`iid`), with correlation (`ar1`), or as a `random-walk`.",
    ),
    age: key(axis, "How they vary from age to age: `iid` or `ar1`."),
    parameter: key(axis, "How they vary among the parameters of a selectivity: `iid` or `ar1`."),
    cohort: key(axis, "For sizes: how they vary from cohort to cohort, `iid` or `ar1`."),
    sd: key(
      PARAMETER,
      "A parameter: the sd of each deviation, given those before it. With an axis of ages or parameters it may be a list.",
      {
        otherwise: "estimated from 0.1 for M, selectivity, sizes and catch multipliers, and otherwise from 1",
      },
    ),
    rho: key(CORRELATIONS, "A parameter for each `ar1` axis, as in `{ year: 0.5 }`.", {
      otherwise: "estimated from 0",
    }),
    only: key(SELECTION, "The ages or parameters that deviate, written like `estimate`.", { otherwise: "all" }),
    treatment: key(
      words("integrated", "penalized", "free"),
      "`integrated` makes them random effects. `penalized` makes them fixed effects, and adds their density to the nll. `free` makes them fixed effects with nothing to pull them towards 0.",
      { default: "integrated" },
    ),
    blocks: key(list(BLOCK), "Runs of years that each share one deviation. Years in no block have none."),
    shared: key(
      text,
      "A tag of your choice. Deviations with the same tag are one set, with the sd and correlations of the first.",
    ),
    value: key(
      either(text, number, numbers, list(numbers), named(oneOrMore)),
      "Their starts on the link scale: rows by year with a value for each column, a map by year such as `{ 1990: 0.2 }`, or a CSV file. Recruitment and survival have no row for the first year.",
      { otherwise: "0" },
    ),
    estimate: key(flag, "`false` makes them known at `value`. They then add nothing to the nll.", { default: true }),
    distribution: key(
      words("normal", "student-t"),
      "For recruitment: `student-t` allows for rare, very large year classes. It cannot go with process bias correction.",
      { default: "normal" },
    ),
    degreesOfFreedom: key(
      PARAMETER,
      "Of `student-t`: a parameter from 2 to 100. The lower it is, the heavier the tails.",
      { start: 5, known: true },
    ),
  },
);

export const EFFECT = part(
  "WrittenEffect",
  "A covariate's term, added on the link scale. It is a parameter, with a coefficient for each degree, started at 0.",
  {
    ...PARAMETER_KEYS,
    covariate: key(text, "Its name under `covariates`.", REQUIRED),
    lag: key(
      between({ whole: true, least: 0, most: 200 }),
      "How many years earlier the covariate is taken. With 1, the effect in 2001 follows the covariate of 2000.",
      { default: 0 },
    ),
    degree: key(
      between({ whole: true, least: 1, most: 10 }),
      "1 is a straight line. 2 allows a peak or a trough, and so on, as an orthogonal polynomial.",
      { default: 1 },
    ),
    how: key(
      text,
      "For recruitment: `controlling` scales the curve, `limiting` changes its density dependence, and `masking` changes both α and β (for Ricker, β).",
      { default: "controlling" },
    ),
    ages: key(wholes, "For M, movement, a walk of F and selectivity by age: the ages that it acts on.", {
      otherwise: "all",
    }),
    parameters: key(list(text), "For a selectivity curve: the parameters that it acts on.", { otherwise: "all" }),
    name: key(text, "Its name in the result. You need one if a covariate is used twice in the same place.", {
      otherwise: "the covariate's",
    }),
  },
);

export const VARYING_KEYS = {
  ...PARAMETER_KEYS,
  deviations: key(DEVIATIONS, "Variation by year or age, as in `{ year: ar1 }`."),
  effects: key(list(EFFECT), "Effects of covariates, as in `[{ covariate: temperature }]`."),
};

export const VARYING_MAP = part("VaryingKeys", "A parameter that may have deviations and effects.", VARYING_KEYS);

export const VARYING = alias(
  "WrittenRate",
  "A known number or list, or a parameter that may have deviations and effects.",
  either(number, numbers, VARYING_MAP),
);

export const MALE_OFFSET = {
  maleOffset: key(
    PARAMETER,
    "With `sexes: 2`: a parameter that is added for males, on the link scale. For M, 0.3 makes the males' 35% higher.",
    { otherwise: "none" },
  ),
};

export const SEXED_PARAMETER = alias(
  "WrittenSexedParameter",
  "A parameter that males may have an offset of.",
  either(
    number,
    numbers,
    part("SexedParameterKeys", "A parameter that may have a `maleOffset`.", { ...PARAMETER_KEYS, ...MALE_OFFSET }),
  ),
);

export const SEXED_KEYS = { ...VARYING_KEYS, ...MALE_OFFSET };

export const SEXED_VARYING = alias(
  "WrittenSexedRate",
  "A known number or list, or a parameter that may have deviations, effects and an offset for males.",
  either(
    number,
    numbers,
    part("SexedKeys", "A parameter that may have deviations, effects and a `maleOffset`.", SEXED_KEYS),
  ),
);

export const BOUNDED_KEYS = {
  ...VARYING_KEYS,
  lower: key(oneOrMore, "The lower bound: one number, or one for each element."),
  upper: key(oneOrMore, "The upper bound: one number, or one for each element."),
};

export const BOUNDED_MAP = part(
  "BoundedKeys",
  "A parameter that may have deviations, effects and bounds of your choice.",
  BOUNDED_KEYS,
);
