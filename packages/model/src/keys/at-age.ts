// The keys of F as a process, of numbers at age as data, and of scanned tags.
import { DEVIATIONS, PARAMETER, PARAMETER_KEYS, ROWS, SELECTION, TABLE, VARYING_KEYS } from "./idioms.js";
import { alias, either, flag, gappy, key, named, part, REQUIRED, range, text, wholes, words } from "./shapes.js";

const { year, rho, treatment, blocks, shared, value, estimate } = DEVIATIONS.keys;

export const FISHING_DEVIATIONS = part(
  "FishingDeviations",
  "How log F varies: by `year` for an `annual` F, and by `age` for the steps of a `random-walk`.",
  {
    year,
    age: key(
      words("iid", "ar1", "exchangeable"),
      "How the steps of F at different ages are correlated: not at all (`iid`), most for neighbouring ages (`ar1`), or all equally (`exchangeable`).",
      { default: "iid" },
    ),
    sd: key(
      PARAMETER,
      "A parameter: the sd of each deviation, given those before it. For a `random-walk` it may have a value for each entry of `ages`. Name a group of ages by its youngest.",
      { start: 0.5 },
    ),
    rho,
    treatment,
    blocks,
    shared,
    value,
    estimate,
  },
);

export const FISHING_MORTALITY = part("WrittenFishingMortality", "A fleet's F.", {
  ...VARYING_KEYS,
  model: key(
    words("annual", "random-walk"),
    "`annual` estimates an F for each year, which multiplies the selectivity. If you add deviations or effects, the years vary about one mean F. With `random-walk`, log F at each age takes a step each year, starting from `value`.",
    { default: "annual" },
  ),
  ages: key(SELECTION, "For `random-walk`: the ages that are fished. In `[1, 2, [3, 4]]`, ages 3 and 4 share one F.", {
    otherwise: "each age",
  }),
  deviations: key(
    FISHING_DEVIATIONS,
    "For `annual`, as in `{ year: random-walk }`, so that a year of unknown catch borrows from its neighbours. For `random-walk`, its steps, as in `{ age: ar1 }`.",
  ),
});

const SPARSE_TABLE = alias(
  "WrittenSparseTable",
  "Values for a source's own ages, in some years: a table, or a map from each year to its row.",
  either(TABLE, named(gappy)),
);

const EXTRA_SD = part("WrittenExtraSd", "A parameter, started at 1, that multiplies the sd of some cells.", {
  ...PARAMETER_KEYS,
  years: key(range, "The first and last year of the cells.", REQUIRED),
  ages: key(wholes, "Their ages.", { otherwise: "all of the source's" }),
});

export const VARIANCE_LINK = part(
  "WrittenVarianceLink",
  "Makes the variance of an observation dispersion · prediction^power, so that small predictions are less precise.",
  {
    ages: key(wholes, "The ages that it covers. The others use `sd`.", { otherwise: "all of the source's" }),
    dispersion: key(PARAMETER, "A parameter by those ages.", { start: 0.7 }),
    power: key(PARAMETER, "A parameter by those ages, above 1. At 2, the sd of the log is constant.", { start: 2 }),
  },
);

export const NUMBERS_AT_AGE = part(
  "WrittenNumbersAtAge",
  "Numbers at age, each lognormal. Its ages are an index's `ages`, or those that a fleet fishes.",
  {
    data: key(
      SPARSE_TABLE,
      "A table with a column for each of its ages. An absent year, an empty cell, a zero and a negative value are not observed.",
      REQUIRED,
    ),
    plusGroup: key(flag, "For an index: `true` if its oldest age also counts all older fish.", { default: false }),
    sd: key(PARAMETER, "A parameter by age: the sd of the log.", { start: 0.7 }),
    correlation: key(
      words("iid", "ar1", "unstructured"),
      "Between the errors of one year's ages: none (`iid`), falling with their distance (`ar1`), or free (`unstructured`).",
      { default: "iid" },
    ),
    rho: key(
      PARAMETER,
      "For `ar1`: a parameter by age between 0 and 1, the correlation of each age with the next. The oldest age has none.",
      { start: 0.5 },
    ),
    cholesky: key(
      PARAMETER,
      "For `unstructured`: a parameter with an element for each pair of ages. They fill a triangular factor of the correlations, row by row.",
      { start: 0 },
    ),
    sdFactor: key(SPARSE_TABLE, "A table that multiplies `sd` in the cells that it fills."),
    knownSd: key(SPARSE_TABLE, "A table that replaces the sd in the cells that it fills."),
    extraSd: key(named(EXTRA_SD), "By name, estimated factors of `sd` for blocks of cells, which must not overlap."),
    variance: key(
      VARIANCE_LINK,
      "Lets the sd follow the prediction. It cannot go with `sdFactor`, `knownSd` or `extraSd`.",
    ),
  },
);

export const LANDINGS = part("WrittenLandings", "The part of a catch that is landed. It does not enter the fit.", {
  share: key(TABLE, "A table of the share of the numbers caught that is landed.", { default: 1 }),
  weight: key(TABLE, "A table of the weights of landed fish.", { otherwise: "the fleet's" }),
});

export const TAG_COLUMNS = ["year", "age", "released", "recaptureYear", "scanned", "recaptured"] as const;

export const SCANNED_TAGS = part(
  "WrittenScannedTags",
  "Tags that were found by scanning catches. They measure the size of a year class when it was tagged.",
  {
    stock: key(text, "The stock that was tagged.", { otherwise: "the only one" }),
    data: key(
      ROWS,
      "A CSV file with the columns `year`, `age`, `released`, `recaptureYear`, `scanned` and `recaptured`, or such rows inline. `scanned` is in the units of the stock's numbers, and the other two count fish.",
      REQUIRED,
    ),
    survival: key(PARAMETER, "A parameter: the share that survives tagging.", { start: 0.5 }),
    dispersion: key(PARAMETER, "A parameter: the variance of a count is its mean times 1 + dispersion.", { start: 1 }),
  },
);
