// The data file of Stock Synthesis 3.30, as far as its age compositions. Records keep the file's own codes.
import { type Content, readText } from "./text.js";
import { TokenStream, tokenize } from "./tokens.js";

/** A fleet or a survey of a Stock Synthesis data file, with that program's codes kept. */
export interface SynthesisFleet {
  readonly name: string;
  /** 1 catch, 2 bycatch, 3 survey, 4 predator. */
  readonly type: number;
  readonly area: number;
  /** 1 tonnes, 2 thousands of fish. */
  readonly catchUnits: number;
  /** 0 numbers, 1 biomass; others are special. */
  readonly indexUnits: number;
  /** −1 normal, 0 lognormal, or the degrees of freedom of a t. */
  readonly indexError: number;
  /** 0 multinomial, 1 linear and 2 saturating Dirichlet-multinomial. */
  readonly lengthLikelihood: number;
  readonly ageLikelihood: number;
}

/** A negative year or fleet switches a record off. */
export interface SynthesisRecord {
  readonly line: number;
  readonly year: number;
  /** For a catch, the season. */
  readonly month: number;
  readonly fleet: number;
}

/** One record of a catch, an index or discards in a Stock Synthesis data file. */
export interface SynthesisValue extends SynthesisRecord {
  readonly value: number;
  readonly se: number;
}

/** One sample of lengths or ages in a Stock Synthesis data file. */
export interface SynthesisComposition extends SynthesisRecord {
  readonly sex: number;
  readonly partition: number;
  readonly n: number;
  /** With two sexes, the females' bins and then the males'. */
  readonly amounts: readonly number[];
}

/** A sample of ages, which may be of only some lengths. */
export interface SynthesisAges extends SynthesisComposition {
  readonly ageingError: number;
  /** The lower edges of the first and last length bin that the fish came from; absent if they came from all. */
  readonly lengths?: readonly [number, number];
}

/** The contents of a Stock Synthesis data file. */
export interface Synthesis {
  readonly file: string;
  readonly years: readonly [number, number];
  readonly seasonMonths: readonly number[];
  readonly spawningMonth: number;
  readonly sexes: number;
  readonly oldestAge: number;
  readonly areas: number;
  readonly fleets: readonly SynthesisFleet[];
  readonly catches: readonly SynthesisValue[];
  readonly indices: readonly SynthesisValue[];
  readonly discards: readonly SynthesisValue[];
  readonly meanSizeRecords: number;
  readonly lengthBins: readonly number[];
  readonly lengths: readonly SynthesisComposition[];
  readonly ageBins: readonly number[];
  /** By true age from 0: the mean age read, and its sd. */
  readonly ageingErrors: readonly { readonly mean: readonly number[]; readonly sd: readonly number[] }[];
  readonly ages: readonly SynthesisAges[];
}

const END_OF_LIST = -9999;

function list(s: TokenStream, width: number, what: string): { line: number; values: number[] }[] {
  const records: { line: number; values: number[] }[] = [];
  for (;;) {
    const record = { line: s.line, values: s.numbers(width, what) };
    if (record.values[0] === END_OF_LIST) return records;
    records.push(record);
  }
}

const valueList = (s: TokenStream, what: string): SynthesisValue[] =>
  list(s, 5, what).map(({ line, values: [year, month, fleet, value, se] }) => ({
    line,
    year,
    month,
    fleet,
    value,
    se,
  }));

function populationBins(s: TokenStream): number[] | undefined {
  const method = s.count("the method of the population's length bins", 1, 3);
  if (method === 3)
    return s.numbers(s.count("the number of population length bins", 1, 5000), "the population's length bins");
  if (method === 1) return undefined;
  const [width, first, last] = s.numbers(3, "the population's length bins");
  const count = Math.round((last - first) / width) + 1;
  if (!(count >= 1 && count <= 5000))
    s.fail(`has population length bins from ${first} to ${last} by ${width}. Correct them.`);
  return Array.from({ length: count }, (_, l) => first + l * width);
}

function readLengths(
  s: TokenStream,
  fleetCount: number,
  halves: number,
): Pick<Synthesis, "lengthBins" | "lengths"> & { likelihoods: number[] } {
  const flag = s.count("the switch for length data", 0, 2);
  if (flag === 0) return { lengthBins: [], lengths: [], likelihoods: [] };
  const likelihoods: number[] = [];
  if (flag === 1) likelihoods.push(...s.matrix(fleetCount, 7, "the length settings").map((row) => row[4]));
  else for (const { values } of list(s, 9, "the length settings")) likelihoods[values[0] - 1] = values[6];
  const lengthBins = s.numbers(s.count("the number of length bins", 1, 5000), "the length bins");
  const lengths = list(s, 6 + halves * lengthBins.length, "the length compositions").map(
    ({ line, values: [year, month, fleet, sex, partition, n, ...amounts] }) => ({
      line,
      year,
      month,
      fleet,
      sex,
      partition,
      n,
      amounts,
    }),
  );
  return { lengthBins, lengths, likelihoods };
}

function readAges(
  s: TokenStream,
  sizes: { fleetCount: number; halves: number; oldestAge: number },
  bins: { population: readonly number[]; data: readonly number[] },
): Pick<Synthesis, "ageBins" | "ageingErrors" | "ages"> & { likelihoods: number[] } {
  const ageBins = s.numbers(s.count("the number of age bins", 0, 200), "the age bins");
  if (ageBins.length === 0) return { ageBins, ageingErrors: [], ages: [], likelihoods: [] };
  const ageingErrors = Array.from({ length: s.count("the number of ageing errors", 0, 200) }, () => {
    const [mean, sd] = s.matrix(2, sizes.oldestAge + 1, "the ageing error");
    return { mean, sd };
  });
  const likelihoods = s.matrix(sizes.fleetCount, 7, "the age settings").map((row) => row[4]);
  const method = s.count("the method of the length ranges", 1, 3);
  const edges = method === 2 ? bins.data : bins.population;
  const edgeOf = (code: number): number => (method === 3 ? code : edges[Math.min(edges.length, Math.floor(code)) - 1]);
  const records = list(s, 9 + sizes.halves * ageBins.length, "the age compositions");
  const ages = records.map(
    ({ line, values: [year, month, fleet, sex, partition, ageingError, low, high, n, ...amounts] }): SynthesisAges => {
      const [from, to] = [
        low >= 1 || (method === 3 && low > 0) ? edgeOf(low) : -Infinity,
        high >= 1 || (method === 3 && high > 0) ? edgeOf(high) : Infinity,
      ];
      const [shortest, longest] = [bins.data[0] ?? 0, bins.data[bins.data.length - 1] ?? 0];
      // Files often stop one bin short of the end to mean every length.
      const spansAll = from === undefined || (from <= shortest && to >= (bins.data[bins.data.length - 2] ?? 0));
      return {
        line,
        year,
        month,
        fleet,
        sex,
        partition,
        ageingError,
        n,
        amounts,
        ...(spansAll
          ? {}
          : { lengths: [Math.max(from, Math.min(shortest, to)), Math.min(to, Math.max(longest, from))] }),
      };
    },
  );
  return { ageBins, ageingErrors, ages, likelihoods };
}

/** Reads a Stock Synthesis data file; not its control file. `file` is the name that messages give it. */
export function readStockSynthesis(content: Content, file: string): Synthesis {
  const s = new TokenStream(tokenize(readText(content, file)), file);
  const firstYear = s.count("the first year", 0, 9999);
  const years = [firstYear, s.count("the last year", firstYear + 1, firstYear + 999)] as const;
  const seasonMonths = s.numbers(s.count("the number of seasons", 1, 52), "the months in each season");
  const [, spawningMonth] = s.numbers(2, "the subseasons and the spawning month");
  const sexes = s.count("the number of sexes", -1, 2);
  const oldestAge = s.count("the oldest age", 1, 199);
  const areas = s.count("the number of areas", 1, 32);
  const fleetCount = s.count("the number of fleets", 1, 200);
  const described = Array.from({ length: fleetCount }, () => {
    const [type, , area, catchUnits] = s.numbers(5, "a fleet's settings");
    return { type, area, catchUnits, name: s.words(1, "a fleet's name")[0].text };
  });
  s.matrix(described.filter(({ type }) => type === 2).length, 6, "the bycatch settings");
  const catches = valueList(s, "the catches");
  const indexSettings = s.matrix(fleetCount, 4, "the index settings");
  const indices = valueList(s, "the indices");
  const discardFleets = s.matrix(
    s.count("the number of fleets with discards", 0, fleetCount),
    3,
    "the discard settings",
  );
  const discards = discardFleets.length > 0 ? valueList(s, "the discards") : [];
  const hasMeanSizes = s.count("the switch for mean body size", 0, 1) === 1;
  if (hasMeanSizes) s.number("the degrees of freedom of mean body size");
  const meanSizeRecords = hasMeanSizes ? list(s, 7, "the mean body sizes").length : 0;
  const population = populationBins(s);
  const halves = sexes === 2 ? 2 : 1;
  const { likelihoods: ofLengths, ...lengths } = readLengths(s, fleetCount, halves);
  const { likelihoods: ofAges, ...ages } = readAges(
    s,
    { fleetCount, halves, oldestAge },
    { population: population ?? lengths.lengthBins, data: lengths.lengthBins },
  );
  const fleets = described.map((fleet, f) => ({
    ...fleet,
    indexUnits: indexSettings[f][1],
    indexError: indexSettings[f][2],
    lengthLikelihood: ofLengths[f] ?? 0,
    ageLikelihood: ofAges[f] ?? 0,
  }));
  return {
    file,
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
    meanSizeRecords,
    ...lengths,
    ...ages,
  };
}
