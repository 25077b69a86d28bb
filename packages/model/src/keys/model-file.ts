import { ADVICE_KEYS } from "./advice.js";
import { SCANNED_TAGS } from "./at-age.js";
import { VARYING } from "./idioms.js";
import {
  amount,
  either,
  flag,
  key,
  list,
  named,
  part,
  positive,
  REQUIRED,
  range,
  text,
  whole,
  wholes,
  words,
} from "./shapes.js";
import { COVARIATE, FLEET, INDEX, SELECTIVITIES } from "./sources.js";
import { STOCK } from "./stocks.js";
import { TAG_PROGRAM } from "./tags.js";

const UNITS = part("WrittenUnits", "Labels for figures and tables. Nothing is ever converted.", {
  biomass: key(text, "Of catches and biomass, such as t."),
  numbers: key(text, "Of numbers of fish, such as thousands."),
  weight: key(text, "Of one fish, such as kg."),
  length: key(text, "Of lengths, such as cm."),
});

const WITHOUT_EDGES = { otherwise: "required, without `edges`" };

const LENGTHS = part("WrittenLengths", "Length bins. The first and the last hold the tails.", {
  from: key(amount, "The lower edge of the first bin.", WITHOUT_EDGES),
  to: key(positive, "The lower edge of the last bin.", WITHOUT_EDGES),
  by: key(positive, "The width of a bin.", WITHOUT_EDGES),
  edges: key(
    list(amount),
    "For bins of unequal width: the lower edge of each, in rising order. The last bin is as wide as the one before it.",
  ),
});

export const BIAS_CORRECTION = part(
  "WrittenBiasCorrection",
  "Each makes a prediction the mean of a lognormal, and not its median.",
  {
    process: key(flag, "Makes the predicted numbers the mean of recruitment and survival, and not their median.", {
      default: false,
    }),
    observation: key(flag, "Does the same for the predicted catches, indices and observed weights.", {
      default: false,
    }),
    referencePoints: key(
      flag,
      "Lowers survival per recruit as the `process` correction lowers it in a projection. Use it only with that.",
      { default: false },
    ),
  },
);

export const MODEL_FILE = part("ModelFile", "A model as its user writes it, in YAML, JSON or TypeScript.", {
  format: key(words(1), "The version of this file's format: 1.", REQUIRED),
  name: key(text, "A title for the report.", { otherwise: "the stocks' names" }),
  units: key(UNITS, "Labels for `biomass`, `numbers`, `weight` and `length`."),
  extends: key(
    text,
    "Another model file, which fills in whatever this file leaves out. Paths are relative to the file that has them.",
  ),
  asap3: key(either(text, list(text), named(text)), "ASAP3 files that fill in whatever this file leaves out."),
  years: key(range, "The first and the last year, as in `[1985, 2024]`.", REQUIRED),
  ages: key(
    either(whole, range),
    "The number of ages from age 1, or `[first, last]`. The last is a plus group. Age 0 counts from 1 January, and must be immature.",
    REQUIRED,
  ),
  sexes: key(words(1, 2), "With 2, every stock has females and males.", { default: 1 }),
  seasons: key(
    list(positive),
    "The lengths of the seasons, in any unit. A time on a boundary is in the later season.",
    { default: [1] },
  ),
  regions: key(list(text), "The names of the regions.", { otherwise: "the stocks' homes" }),
  lengths: key(LENGTHS, "The length bins, if any stock has growth."),
  fbarAges: key(wholes, "Every age that is averaged in Fbar, as in `[4, 5, 6]`.", { otherwise: "all" }),
  acknowledge: key(
    list(text),
    "Warnings that you have looked into: each is a warning's name, and then perhaps a key and years.",
  ),
  leftOut: key(
    named(text),
    "By name, data that an import could not carry over. Each is a warning until you acknowledge it or remove it.",
  ),
  biasCorrection: key(
    BIAS_CORRECTION,
    "Lognormal corrections of the `process`, the `observation` and the `referencePoints`.",
    { otherwise: "none" },
  ),
  covariates: key(named(COVARIATE), "Environmental series, by name."),
  stocks: key(named(STOCK), "The stocks, by name.", REQUIRED),
  extraMortality: key(
    named(VARYING),
    "By region, a parameter: a further mortality of all stocks and ages, which yields no catch. It starts at 1 unless you give a `value`.",
  ),
  selectivity: key(SELECTIVITIES, "Blocks of selectivity, by name. Fleets and indices may share one."),
  fleets: key(named(FLEET), "The fleets, by name.", REQUIRED),
  indices: key(named(INDEX), "The indices of abundance, by name."),
  tags: key(named(TAG_PROGRAM), "Tagging programs, by name. Their releases are followed until they are recaptured."),
  scannedTags: key(
    named(SCANNED_TAGS),
    "Recaptures of tags in scanned catches, by name. They need a model of one region.",
  ),
  peels: key(
    words("by-year", "by-source"),
    "What a retrospective peel drops: the model's last years (`by-year`), or the last years of each fleet, index and set of tags (`by-source`), as SAM does.",
    { default: "by-year" },
  ),
  ...ADVICE_KEYS,
});
