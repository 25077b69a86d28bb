import { LISTED_YEARS, PERIOD, TABLE } from "./idioms.js";
import {
  alias,
  amount,
  between,
  either,
  flag,
  key,
  list,
  named,
  number,
  numbers,
  part,
  positive,
  range,
  whole,
  wholes,
  words,
} from "./shapes.js";

const over = (what: string) =>
  key(PERIOD, `The years over which ${what} averaged.`, { otherwise: "those of `default`" });

const basis = (what: string) =>
  key(
    words("landings", "dead", "total"),
    `With discards, ${what}: the \`landings\`; the \`dead\` catch, which adds the discards that die; or the \`total\`, which adds them all.`,
    { default: "landings" },
  );

const AVERAGED_KEYS = {
  ...LISTED_YEARS,
  default: key(PERIOD, "The years of every input that is not named.", { otherwise: "the last five" }),
  selectivity: over("the fishing pattern, with any discarding and catch multiplier, is"),
  catchWeight: over("the weights of the catch are"),
  stockWeight: over("the spawning weights and time are"),
  maturity: over("maturity is"),
  naturalMortality: over("M is"),
  extraMortality: over("the extra mortality is"),
  movement: over("movement is"),
  recruitmentShares: over("the recruits' shares by region and by sex are"),
};

const PREVAILING_YEARS = part("PrevailingYears", "The years of the prevailing conditions, input by input.", {
  ...AVERAGED_KEYS,
  stockRecruit: over("the stock–recruit curve, with its effects, is"),
});

const SCENARIO_YEARS = part("ScenarioYears", "The years that a projection takes its inputs from, input by input.", {
  ...AVERAGED_KEYS,
  recruitment: key(
    PERIOD,
    "The years whose deviations `recruitment: average` takes; and those that annual recruitment is projected from.",
    {
      otherwise: "those of `default`; for annual recruitment, all",
    },
  ),
  survival: over("the deviations of `survival: average` are"),
  covariates: over("a covariate with the option `average` is"),
  growth: over("the deviations of `growth: average` are"),
});

export const REFERENCE_RECRUITMENT = part(
  "ReferenceRecruitment",
  "The recruitment that turns quantities per recruit into SSB and yield.",
  {
    use: key(
      words("estimated", "predicted", "expected"),
      "The mean of the `estimated` recruitments; of those `predicted` by the curve; or `expected`, which is `predicted` with the lognormal correction taken off.",
      { otherwise: "`estimated`; with `covariates`, `predicted`" },
    ),
    years: key(either(PERIOD, words("annual")), "The years of that mean. `annual` gives each year its own.", {
      otherwise: "all",
    }),
  },
);

const GIVEN_POINTS = part(
  "WrittenGivenPoints",
  "Reference points that have been agreed, in the model's units. They have no error.",
  {
    ssbLimit: key(positive, "The SSB below which the stock is overfished, such as ICES's Blim."),
    ssbTrigger: key(positive, "The SSB below which ICES's rule lowers F: MSY Btrigger."),
    ssbTarget: key(positive, "The SSB to aim for, and to rebuild to."),
    fbarTarget: key(positive, "The Fbar to fish at, such as ICES's FMSY."),
    fbarLimit: key(positive, "The Fbar above which there is overfishing, if that is not the target."),
  },
);

export const REFERENCE_POINTS = part("WrittenReferencePoints", "How the reference points are defined.", {
  percentSpr: key(
    between({ above: 0, below: 100 }),
    "The percentage of unfished spawning per recruit that the target F leaves.",
    { default: 40 },
  ),
  given: key(
    GIVEN_POINTS,
    "Agreed reference points, as in `{ ssbLimit: 20000, fbarTarget: 0.3 }`. Status and risks are given against them, beside the computed ones.",
  ),
  overfishedBelow: key(
    between({ above: 0, most: 1 }),
    "The share of an SSB target below which the stock is overfished. A given `ssbLimit` takes its place for the given points.",
    { default: 0.5 },
  ),
  averageYears: key(
    either(range, PREVAILING_YEARS),
    "The years of the prevailing conditions: a range, or a map by input.",
    { otherwise: "the last five" },
  ),
  recruitment: key(REFERENCE_RECRUITMENT, "The recruitment of the reference points, as in `{ years: [2000, 2024] }`.", {
    otherwise: "the mean estimate of all years",
  }),
  basis: basis("the yield that MSY, Fmax and F0.1 are about"),
  stockWeights: key(named(amount), "By stock, its weight in the sum that defines the target F.", {
    otherwise: "by recruitment",
  }),
  covariates: key(
    named(either(number, words("expected"))),
    "By covariate, the value at which its effects are taken: a number in the units of its data, or `expected` for its long-run mean.",
    { otherwise: "as in the averaging years" },
  ),
});

const byFleet = either(amount, named(amount));

const probability = between({ above: 0, below: 1 });

/** What the rules `pStar` and `rebuildBy` take beside their own key. */
const RISK_KEYS = {
  of: key(
    words("spr", "msy", "given"),
    "The reference point that `pStar` or `rebuildBy` is about: that at X% SPR, that at MSY, or the `given` one.",
    { otherwise: "`spr`. For `rebuildBy`, `given` if you gave an `ssbTarget`" },
  ),
  cv: key(
    positive,
    "For `pStar`: an agreed CV of the catch at that reference point, in place of the fit's own uncertainty.",
  ),
  chance: key(probability, "For `rebuildBy`: the chance of being at or above the SSB target in that year.", {
    default: 0.5,
  }),
};

export const RULE_KEYS = part("RuleKeys", "One of `spr`, `msy`, `f`, `fbar`, `catch`, `pStar` and `rebuildBy`.", {
  spr: key(positive, "Fishes at this multiple of the F at X% SPR. 0.75 is three quarters of it."),
  msy: key(positive, "Fishes at this multiple of the F at MSY."),
  f: key(byFleet, "Fishes at this full F: one number, or a map by fleet."),
  fbar: key(amount, "Fishes at this Fbar, the fleets keeping their shares."),
  catch: key(byFleet, "Takes this catch in weight, as it would be reported: one number, or a map by fleet."),
  shares: key(named(amount), "Splits one `catch` among the fleets, as in `{ trawl: 3, gillnet: 1 }`.", {
    otherwise: "the fleets keep their shares of F",
  }),
  pStar: key(probability, "Takes the catch that has this chance of overfishing, as in 0.4."),
  rebuildBy: key(whole, "Fishes at the constant F that rebuilds the stock to its SSB target by this year."),
  ...RISK_KEYS,
});

const RULE = alias(
  "WrittenRule",
  "How hard to fish: at the `last` year's F, at the `average` one, at the `spr` or `msy` reference point, by the `ices` advice rule, or as a map says. `continue` lets each walk of F go on from the last year.",
  either(words("last", "continue", "average", "spr", "msy", "ices"), RULE_KEYS),
);

const goesOn = (what: string, usual: "average" | "continue") =>
  key(
    words("average", "continue"),
    `Whether ${what} held at the \`average\`, or the deviations and effects \`continue\`.`,
    { default: usual },
  );

const FUTURE_STOCK = part("FutureBiology", "Tables for the projected years.", {
  maturity: key(TABLE, "A table of maturity for the projected years."),
  weight: key(TABLE, "A table of spawning weights for the projected years."),
});

const FUTURE_FLEET = part("FutureWeights", "A table for the projected years.", {
  weight: key(TABLE, "A table of the weights of the landings for the projected years."),
});

export const ASSUMPTION_KEYS = {
  averageYears: key(
    either(range, SCENARIO_YEARS),
    "The years whose mean biology and fishing pattern the future has: a range, or a map by input.",
    { otherwise: "the last five" },
  ),
  recruitment: key(
    words("continue", "average", "none", "reference"),
    "Whether its deviations `continue`, stay at their `average`, or are `none`. `reference` centres them on the recruitment of the reference points.",
    { default: "continue" },
  ),
  survival: key(
    words("continue", "average", "none"),
    "Whether its deviations `continue`, stay at their `average`, or are `none`. Coupled recruits follow this too.",
    { default: "continue" },
  ),
  mohnsRho: key(
    either(between({ above: -1 }), words("retrospective"), named(between({ above: -1 }))),
    "Starts from the last year's numbers ÷ (1 + ρ). Give ρ as one number, or a map by stock. In `wham project`, `retrospective` takes each stock's ρ of SSB from the fit's retrospective analysis.",
    { otherwise: "no adjustment" },
  ),
  naturalMortality: goesOn("M is", "average"),
  movement: goesOn("movement is", "average"),
  extraMortality: goesOn("the extra mortality is", "average"),
  recruitmentShares: goesOn("the recruits' shares by region and by sex are", "average"),
  basis: basis("what a given `catch` means"),
  growth: key(words("average", "continue"), "Whether the deviations of size `continue`, or stay at their `average`.", {
    default: "continue",
  }),
  covariates: key(
    named(either(words("continue", "last", "average"), numbers)),
    "By covariate, what its effects use: `continue` its process; its `last` or its `average` value; or a list by projected year, in the units of its data.",
    { otherwise: "`continue`" },
  ),
  stocks: key(
    named(
      part("FutureStock", "A stock's biology in the projected years.", {
        ...FUTURE_STOCK.keys,
        male: key(FUTURE_STOCK, "With `sexes: 2`: the males' own tables.", {
          otherwise: "the tables serve both sexes",
        }),
      }),
    ),
    "By stock, given tables of `maturity` and `weight`.",
    { otherwise: "the averages" },
  ),
  fleets: key(
    named(
      part("FutureFleet", "A fleet's weights in the projected years.", {
        ...FUTURE_FLEET.keys,
        male: key(FUTURE_FLEET, "With `sexes: 2`: the males' own table.", { otherwise: "the table serves both sexes" }),
      }),
    ),
    "By fleet, a given table of `weight`.",
    { otherwise: "the averages" },
  ),
};

export const SCENARIO = part("WrittenScenario", "One projection.", {
  years: key(
    between({ whole: true, least: 1, most: 500 }),
    "How many years to project. With a list under `fishing`, or a rebuilding plan, you can leave it out.",
    { default: 3 },
  ),
  fishing: key(
    either(RULE, list(RULE)),
    "`last`, `continue`, `average`, `spr`, `msy`, `ices`, or a map such as `{ catch: 1000 }`; or a list of these, one for each year.",
    { default: "last" },
  ),
  ...ASSUMPTION_KEYS,
});

export const CATCH_OPTIONS = part(
  "WrittenCatchOptions",
  "Each value gives a row: the catch of the advice year, the SSB of the year after, and the risks of taking that catch.",
  {
    f: key(list(amount), "Values of full F."),
    fbar: key(list(amount), "Values of Fbar."),
    catch: key(list(amount), "Catches in weight, as they would be reported."),
    spr: key(list(positive), "Multiples of the F at X% SPR.", {
      otherwise: "0.25 to 1.5, and no fishing, if nothing is listed",
    }),
    msy: key(list(positive), "Multiples of the F at MSY."),
    ices: key(flag, "`true` adds the catch of ICES's advice rule.", { default: false }),
    pStar: key(list(probability), "Chances of overfishing."),
    rebuildBy: key(wholes, "Years to rebuild by."),
    ...RISK_KEYS,
    interim: key(
      either(RULE, list(RULE)),
      "The fishing in the year between the data and the advice, as a rule; or a list of rules, one for each such year.",
      { otherwise: "the advice is for the year after the data" },
    ),
    ...ASSUMPTION_KEYS,
  },
);

export const ADVICE_KEYS = {
  referencePoints: key(REFERENCE_POINTS, "Asks for reference points and stock status. `{}` takes the defaults."),
  projections: key(named(SCENARIO), "Scenarios, by names of your choice. All are run from the same fit."),
  catchOptions: key(CATCH_OPTIONS, "Asks for a table of catch options. `{}` takes the defaults."),
};

export const ADVICE_FILE = part("AdviceFile", "The keys of a model file that ask for advice.", ADVICE_KEYS);
