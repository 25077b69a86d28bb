import { InputError } from "../faults.js";
import { plainNumber } from "../numbers.js";
import { type Content, readText } from "../text.js";
import { type Token, tokenize } from "../tokens.js";
import { readLastSections } from "./last-sections.js";
import { compositionOf, recordOf, SynthesisStream, seriesValueOf } from "./stream.js";
import type { Synthesis, SynthesisAges } from "./types.js";

/** By fleet, the seven settings of its compositions. */
type Settings = readonly (readonly number[] | undefined)[];

function populationBins(s: SynthesisStream): number[] | undefined {
  const method = s.count("the method of the population's length bins", 1, 3);
  if (method === 3)
    return s.edges(s.count("the number of population length bins", 1, 5000), "the population's length bins");
  if (method === 1) return undefined;
  const [width, first, last] = s.numbers(3, "the population's length bins");
  const count = Math.floor((last - first) / width + 1e-6) + 1;
  if (!(count >= 1 && count <= 5000))
    s.fail(`has population length bins from ${first} to ${last} by ${width}. Correct them.`);
  return Array.from({ length: count }, (_, l) => Number((first + l * width).toPrecision(12)));
}

/** A row for each fleet; or a list, in which a fleet of 0 or less stands for itself and all after it. */
function readSettings(s: SynthesisStream, fleetCount: number, isList: boolean, what: string): Settings {
  if (!isList) return Array.from({ length: fleetCount }, () => s.settings(7, what));
  const rows = s.list(9, what).map(({ values }) => values);
  return Array.from({ length: fleetCount }, (_, f) =>
    rows.findLast(([fleet]) => fleet === f + 1 || (fleet <= 0 && -fleet <= f + 1))?.slice(2),
  );
}

function readLengths(
  s: SynthesisStream,
  fleetCount: number,
  halves: number,
): Pick<Synthesis, "lengthBins" | "lengths"> & { settings: Settings } {
  const flag = s.count("the switch for length data", 0, 2);
  if (flag === 0) return { lengthBins: [], lengths: [], settings: [] };
  const settings = readSettings(s, fleetCount, flag === 2, "the length settings");
  const lengthBins = s.edges(s.count("the number of length bins", 0, 5000), "the length bins");
  const rows = s.list(6 + halves * lengthBins.length, "the length compositions");
  return { lengthBins, lengths: rows.map((row) => compositionOf(row)), settings };
}

interface Bins {
  readonly population: readonly number[];
  readonly data: readonly number[];
}

/** `method` says whether a record's codes are numbers of the population's bins, of the data's, or lengths. */
function lengthRange([low, high]: readonly number[], method: number, bins: Bins): Pick<SynthesisAges, "lengths"> {
  const data = bins.data.length > 0 ? bins.data : bins.population;
  const all = bins.population.length > 0 ? bins.population : data;
  const edges = method === 2 ? data : all;
  const edgeOf = (code: number, otherwise: number): number =>
    code <= 0 ? otherwise : method === 3 ? code : edges[Math.max(1, Math.min(edges.length, Math.floor(code))) - 1];
  const [from, to] = [edgeOf(low, all[0]), edgeOf(high, all[all.length - 1])];
  // Files often stop one bin short of the end to mean every length.
  const spansAll = data.length < 2 || (from <= data[0] && to > from && to >= data[data.length - 2]);
  return spansAll ? {} : { lengths: [from, Math.max(from, to)] };
}

function readAges(
  s: SynthesisStream,
  sizes: { fleetCount: number; halves: number; oldestAge: number },
  bins: Bins,
): Pick<Synthesis, "ageBins" | "ageingErrors" | "ages"> & { settings: Settings } {
  // It is negative if the settings are a list.
  const count = s.count("the number of age bins", -200, 200);
  if (count === 0) return { ageBins: [], ageingErrors: [], ages: [], settings: [] };
  const ageBins = s.edges(Math.abs(count), "the age bins");
  const ageingErrors = Array.from({ length: s.count("the number of ageing errors", 0, 1000) }, () => {
    const [mean, sd] = s.matrix(2, sizes.oldestAge + 1, "the ageing error");
    return { mean, sd };
  });
  const settings = readSettings(s, sizes.fleetCount, count < 0, "the age settings");
  const method = s.count("the method of the age data's length ranges (Lbin_method)", 1, 3);
  const ages = s.list(9 + sizes.halves * ageBins.length, "the age compositions").map((row) => ({
    ...compositionOf(row, 3),
    ageingError: row.values[5],
    ...lengthRange(row.values.slice(6, 8), method, bins),
  }));
  return { ageBins, ageingErrors, ages, settings };
}

function readFleet(s: SynthesisStream) {
  const type = s.count("a fleet's type", 1, 4);
  const [timing, area, catchUnits, multiplier] = s.numbers(4, "a fleet's settings");
  const name = s.words(1, "a fleet's name")[0].text;
  return { name, type, timing, area, catchUnits, hasCatchMultiplier: multiplier > 0 };
}

function readSections(s: SynthesisStream): Synthesis {
  const firstYear = s.count("the first year", 0, 9999);
  const years = [firstYear, s.count("the last year", firstYear + 1, firstYear + 999)] as const;
  const seasonMonths = s.numbers(s.count("the number of seasons", 1, 52), "the months in each season");
  if (seasonMonths.some((months) => months <= 0))
    s.fail("gives a season a length of 0 months or less, on this line or just above. Correct it.");
  const [, spawningMonth] = s.numbers(2, "the subseasons and the spawning month");
  const sexes = s.count("the number of sexes", -1, 2);
  const oldestAge = s.count("the oldest age", 1, 199);
  const areas = s.count("the number of areas", 1, 200);
  const fleetCount = s.count("the number of fleets", 1, 200);
  const described = Array.from({ length: fleetCount }, () => readFleet(s));
  // Early releases have no such settings.
  if (!s.isByLine || s.onLine !== 5)
    s.matrix(described.filter(({ type }) => type === 2).length, 6, "the bycatch settings");
  const catches = s.list(5, "the catches").map(seriesValueOf);
  const indexSettings = described.map(() => s.settings(4, "the index settings"));
  const indices = s.list(5, "the indices").map(seriesValueOf);
  const discarding = s.matrix(s.count("the number of fleets with discards", 0, fleetCount), 3, "the discard settings");
  const discards = discarding.length > 0 ? s.list(5, "the discards").map(seriesValueOf) : [];
  const hasMeanSizes = s.count("the switch for mean body size", 0, 1e6) > 0;
  if (hasMeanSizes) s.number("the degrees of freedom of mean body size");
  const meanSizes = hasMeanSizes ? s.list(7, "the mean body sizes", true).map(recordOf) : [];
  const population = populationBins(s);
  const halves = sexes === 2 ? 2 : 1;
  const { settings: ofLengths, ...lengths } = readLengths(s, fleetCount, halves);
  const bins = { population: population ?? lengths.lengthBins, data: lengths.lengthBins };
  const { settings: ofAges, ...ages } = readAges(s, { fleetCount, halves, oldestAge }, bins);
  const fleets = described.map((fleet, f) => {
    const [, discardUnits, discardError] = discarding.find(([each]) => each === f + 1) ?? [];
    return {
      ...fleet,
      indexUnits: indexSettings[f][1],
      indexError: indexSettings[f][2],
      discardUnits,
      discardError,
      lengthLikelihood: ofLengths[f]?.[4] ?? 0,
      ageLikelihood: ofAges[f]?.[4] ?? 0,
      unsexedLengthBins: ofLengths[f]?.[2] ?? 0,
      unsexedAgeBins: ofAges[f]?.[2] ?? 0,
    };
  });
  return {
    file: s.file,
    years,
    seasonMonths,
    spawningMonth,
    sexes,
    oldestAge,
    areas,
    fleets,
    catches,
    indices,
    discards,
    meanSizes,
    meanSizeRecords: meanSizes.length,
    populationBins: bins.population,
    ...lengths,
    ...ages,
    ...readLastSections(s, halves, ages.ageBins.length),
    isByLine: s.isByLine,
  };
}

/** Before 3.30 the fleets' names were one word, which came after seven values and the seasons' months. */
function refuseOtherFiles(text: string, tokens: readonly Token[], file: string): void {
  const firstWord = tokens.findIndex((token) => plainNumber(token.text) === undefined);
  const declared = /^\s*#\s*V(3\.[0-2]\d)/i.exec(text)?.[1];
  if (firstWord === 7 + Number(tokens[2]?.text) || (declared && !text.includes("-9999")))
    throw new InputError({
      file,
      message: `is a data file of Stock Synthesis ${declared ? `version ${declared}` : "version 3.24 or earlier"}, and only 3.30 is read. Convert it to 3.30 with that program's ss_trans, and import the data file that it writes.`,
    });
  const other = [
    [/#.*(wtatage|growth.?pattern|natM_type)/i, "control"],
    [/#.*(run display detail|init.* values in control)/i, "starter"],
    [/#.*(benchmarks?\b|SPR.?target)/i, "forecast"],
  ] as const;
  const kind = other.find(([pattern]) => pattern.test(text.slice(0, 3000)))?.[1];
  if (kind && !(Number(tokens[1]?.text) > Number(tokens[0]?.text) + 1))
    throw new InputError({
      file,
      message: `looks like the ${kind} file of Stock Synthesis. Import its data file, which is the first that starter.ss names.`,
    });
}

/** Reads a Stock Synthesis data file; not its control file. `file` is the name that messages give it. */
export function readStockSynthesis(content: Content, file: string): Synthesis {
  const text = readText(content, file);
  const tokens = tokenize(text);
  const attempt = (isByLine: boolean): Synthesis | InputError => {
    try {
      return readSections(new SynthesisStream(tokens, file, isByLine));
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const unreadOf = (read: Synthesis | InputError): number =>
    read instanceof InputError ? Infinity : (read.unread?.values ?? 0);
  const strict = attempt(false);
  const byLine = unreadOf(strict) === 0 ? strict : attempt(true);
  const best = unreadOf(byLine) < unreadOf(strict) ? byLine : strict;
  if (!(best instanceof InputError)) return best;
  refuseOtherFiles(text, tokens, file);
  // The reading that got further has the real fault.
  const [first, second] = [strict, byLine] as InputError[];
  throw (second.faults[0].line ?? 0) > (first.faults[0].line ?? 0) ? second : first;
}
