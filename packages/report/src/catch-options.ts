// Catch options as rows of text, with what they assume, for the terminal and the report alike.

import type { CatchOption, Result } from "@wham-ts/assessment";
import type { RiskRule } from "@wham-ts/model";
import { type Column, fbarsOf, pointName, rhoNote, tableOf, type Wording } from "./advice-tables.js";
import { type Benchmark, benchmarkOf, decidingOf, GIVEN_NAMES } from "./benchmarks.js";
import { estimateText, formatted, percent, pick } from "./numbers.js";
import { BASES, catchWord } from "./terms.js";
import { inUnits, withUnit } from "./units.js";

type Points = Pick<Result, "referencePoints">;

const isSimulated = (options: readonly CatchOption[], { kind }: Benchmark): boolean =>
  options.some((option) => option[kind]?.simulatedOverfishing !== undefined);

/** What overfishing is judged by, and then any other point that a P* among the options is about. */
function overfishingKinds({ referencePoints }: Points, options: readonly CatchOption[]): Benchmark[] {
  const deciding = decidingOf(referencePoints, "f");
  const others = (["given", "spr", "msy"] as const)
    .filter((kind) => kind !== deciding.kind)
    .map((kind) => benchmarkOf(referencePoints, kind));
  return [deciding, ...others.filter((each) => isSimulated(options, each))];
}

/** The catch options as rows of text, under a row of headings. An option without an answer has just its name and the reason. */
export function catchOptionTable(
  result: Pick<Result, "referencePoints">,
  options: readonly CatchOption[],
  { biomass, basis }: Wording = {},
): string[][] {
  const weighed = (heading: string): string => withUnit(heading, biomass);
  const given = basis ? BASES[basis] : options.some(({ discards }) => discards) ? "landings" : "catch";
  const named = ({ option }: CatchOption): string => {
    const [kind, value] = option.split(" ");
    const own = { ices: "ICES's rule", pStar: `P* = ${value}`, rebuildBy: `rebuild by ${value}` }[kind];
    if (own) return own;
    return kind === "f"
      ? `full F = ${value}`
      : kind === "catch" || kind === "fbar"
        ? `${kind === "fbar" ? "Fbar" : given} = ${value}`
        : `${value} × F${pointName(result, kind)}`;
  };
  const [{ year }] = options;
  const has = (key: keyof CatchOption): boolean => options.some((option) => option[key] !== undefined);
  const fbars = fbarsOf(options.find(({ fbar }) => fbar) ?? {}).map(
    ([heading], r): Column<CatchOption> => [heading, (option) => formatted(fbarsOf(option)[r]?.[1]?.value)],
  );
  const [heading, ...rows] = tableOf<CatchOption>(
    [
      ["Option", named],
      [weighed(`${catchWord(has("discards"), has("trueCatch"))} ${year}`), (option) => estimateText(option.catch)],
      has("trueCatch") && [
        weighed(has("discards") ? "True landings" : "True catch"),
        ({ trueCatch }) => formatted(trueCatch?.value),
      ],
      has("discards") && [weighed("Discards"), ({ discards }) => formatted(discards?.value)],
      has("deadCatch") && [weighed("Dead catch"), ({ deadCatch }) => formatted(deadCatch?.value)],
      has("landings") && [
        weighed(has("discards") ? "Landings, by the shares landed" : "Landings"),
        ({ landings }) => formatted(landings?.value),
      ],
      ...(has("regions") ? fbars : [["Full F", ({ fullF }) => formatted(fullF?.value)] as Column<CatchOption>]),
      !has("regions") && (has("given") || options.some(({ option }) => option.startsWith("fbar"))) && fbars[0],
      [weighed(`SSB ${year + 1}`), ({ ssb }) => estimateText(ssb)],
      has("medianSsb") && [
        weighed("Median SSB"),
        ({ medianSsb }) => (medianSsb === undefined ? "within a fifth" : formatted(medianSsb)),
      ],
      ...overfishingKinds(result, options).map(
        ({ kind, name }, k): Column<CatchOption> => [
          k === 0 ? "Overfishing" : `Overfishing against ${name}`,
          (option) => percent(option[kind]?.simulatedOverfishing ?? option[kind]?.overfishing),
        ],
      ),
      ["Overfished", (option) => percent(option[decidingOf(result.referencePoints, "ssb").kind]?.overfished)],
      ...(["ssbTrigger", "ssbTarget"] as const).map(
        (key) =>
          result.referencePoints?.given?.[key] !== undefined &&
          ([`Below ${GIVEN_NAMES[key]}`, (option) => percent(option.given?.chances?.[key])] as Column<CatchOption>),
      ),
    ],
    options,
  );
  return [heading, ...rows.map((row, k) => (options[k].reason ? [row[0], options[k].reason] : row))];
}

/** What a P* or a rebuilding plan is about, which need not be what the table's risks are. */
function ruleNote(result: Points, rule: RiskRule): string | undefined {
  const name = rule.of === "given" ? undefined : pointName(result, rule.of);
  if (rule.kind === "rebuild")
    return `A rebuilding option fishes at the constant F that gives a ${percent(rule.chance)} chance of reaching ${name ? `SSB${name}` : "the SSB target"} by the year that it names.`;
  return rule.cv
    ? `P* buffers the catch at ${name ? `F${name}` : "the given Fbar"} by an agreed CV of ${rule.cv}. The chances in its row come from the fit's own uncertainty, and so need not equal P*.`
    : undefined;
}

/** The notes under the table of catch options: what its risks are, and what its rows start from. */
export function catchOptionNotes(
  result: Points,
  options: readonly CatchOption[],
  { mohnsRho, biomass, rules = [] }: Wording,
): string[] {
  const [{ year }] = options;
  const kinds = overfishingKinds(result, options);
  const [f, ssb] = [kinds[0].f, decidingOf(result.referencePoints, "ssb").ssb];
  const simulated = kinds.find((each) => isSimulated(options, each));
  const summed = options.some(({ regions }) => regions) ? ", summed over the regions," : "";
  const atStart = options.find(({ ssbAtStart }) => typeof ssbAtStart === "number")?.ssbAtStart;
  return [
    `Overfishing is the chance of ${f?.quantity === "Fbar" ? "an Fbar" : "a full F"}${summed} above ${f?.threshold?.name} in ${year}, if exactly that catch is taken.`,
    `Overfished is the chance of an SSB below ${ssb?.threshold?.name} in ${year + 1}, if the F that took the catch goes on in that year.`,
    simulated &&
      `The chance of overfishing against ${simulated.name} is a share of the simulated futures that were used to find the P* catch.`,
    options.some(({ futures }) => futures) &&
      "Where a catch is nearly all that the stock can give, its chances are shares of simulated futures, and its intervals are not reliable.",
    ...new Set(rules.map((rule) => ruleNote(result, rule))),
    atStart !== undefined &&
      `ICES's rule compares the SSB trigger with the SSB on 1 January ${year}, which is ${formatted(atStart)}${inUnits(biomass)}.`,
    rhoNote(mohnsRho),
  ].filter((note) => typeof note === "string");
}

/** What the options assume of the years between the data and the advice, with its heading. */
export function interimTable(
  { interim, catchOptions = [] }: Pick<Result, "interim" | "catchOptions">,
  { biomass, numbers }: Wording,
): string[][] {
  if (!interim) return [];
  const has = (key: keyof CatchOption): boolean => catchOptions.some((option) => option[key] !== undefined);
  const of = (heading: string, key: "catch" | "fbar" | "ssb" | "recruitment"): Column<number> => [
    heading,
    (k) => estimateText(pick(interim[key], k)),
  ];
  return tableOf<number>(
    [
      ["Year", (k) => String(interim.years[0] + k)],
      of(withUnit(catchWord(has("discards"), has("trueCatch")), biomass), "catch"),
      of(has("regions") ? "Fbar, summed over regions" : "Fbar", "fbar"),
      of(withUnit("SSB", biomass), "ssb"),
      of(withUnit("Recruits", numbers), "recruitment"),
    ],
    [...interim.ssb.value.keys()],
  );
}
