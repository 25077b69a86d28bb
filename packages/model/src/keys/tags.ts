// The keys of a tagging program whose releases are followed through the regions and seasons.
import { PARAMETER, VARYING } from "./idioms.js";
import { amount, between, either, key, list, named, number, part, REQUIRED, text, whole, words } from "./shapes.js";

const release = key(either(text, number), "The name of the release.", REQUIRED);
const ONLY_ONE = { otherwise: "the only one" } as const;

export const RELEASE_ROW = part(
  "ReleaseRow",
  "Tagged fish of one age. The rows of a release share one region, year and season.",
  {
    release,
    region: key(text, "Where they were released.", ONLY_ONE),
    year: key(whole, "The year of their release.", REQUIRED),
    season: key(whole, "The season at whose start they were released, counted from 1.", ONLY_ONE),
    stock: key(either(text, { kind: "gap" }), "Their stock, if it is known.", { otherwise: "any that is there" }),
    sex: key(either(text, { kind: "gap" }), "`female` or `male`, if it is known.", { otherwise: "either" }),
    age: key(whole, "Their age. Fish that are older than the last age join the plus group.", REQUIRED),
    number: key(amount, "How many were tagged.", REQUIRED),
  },
);

export const RECAPTURE_ROW = part(
  "RecaptureRow",
  "Tags of one release that were reported. A cell without a row has none.",
  {
    release,
    year: key(whole, "The year of their recapture.", REQUIRED),
    season: key(whole, "The season of their recapture, counted from 1.", {
      otherwise: "recaptures are fitted by year",
    }),
    fleet: key(text, "The fleet that reported them.", { otherwise: "required without `region`" }),
    region: key(text, "In place of `fleet`: the region where they were caught."),
    number: key(amount, "How many were reported.", REQUIRED),
  },
);

export const TAG_PROGRAM = part("WrittenTagProgram", "Tags of one kind, with their releases and recaptures.", {
  releases: key(
    either(text, list(RELEASE_ROW)),
    "A CSV file of the releases, or its rows as a list of maps.",
    REQUIRED,
  ),
  recaptures: key(
    either(text, list(RECAPTURE_ROW)),
    "A CSV file of the recaptures, or its rows as a list of maps.",
    REQUIRED,
  ),
  reporting: key(
    named(VARYING),
    "By fleet, a parameter: the share of its landed tags that is reported. It starts at 0.5, and may have deviations by `year` and effects. Other fleets report none.",
    REQUIRED,
  ),
  initialMortality: key(PARAMETER, "A parameter: the share of the fish that die or lose their tags at release.", {
    start: 0,
    known: true,
  }),
  shedding: key(PARAMETER, "A parameter: the rate per year at which tags are lost later.", { start: 0, known: true }),
  mixing: key(
    between({ whole: true, least: 0 }),
    "How many seasons, starting with that of release, are not fitted while the tags mix with the stock.",
    { default: 0 },
  ),
  maxYears: key(between({ whole: true, least: 1 }), "For how many years a release is followed.", {
    otherwise: "to the last year",
  }),
  likelihood: key(
    words("poisson", "negative-binomial", "multinomial", "conditional-multinomial"),
    "How the counts vary. `conditional-multinomial` asks only where the recaptured tags were found, so it informs movement and hardly mortality.",
    { default: "poisson" },
  ),
  concentration: key(PARAMETER, "A parameter of `negative-binomial`, whose variance is mean + mean² ÷ concentration.", {
    start: 1,
  }),
});
