// Mean sizes at age, environmental series, general size compositions, tags and stock compositions.
import { InputError } from "../faults.js";
import { compositionOf, recordOf, type SynthesisStream } from "./stream.js";
import type { LastSections } from "./types.js";

function readGeneralSizes(s: SynthesisStream, halves: number): LastSections["generalSizes"] {
  const opening = s.opening("the number of methods of general size compositions", -1);
  // Later releases write −1 first, and then add each method's likelihood.
  const count = opening < 0 ? s.count("the number of methods of general size compositions", 0, 1000) : opening;
  if (count === 0) return [];
  const what = "the settings of the general size compositions";
  const widths = s.numbers(count, what);
  const [units, scales, , counts] = s.matrix(opening < 0 ? 6 : 4, count, what);
  if (![...widths, ...counts].every((each) => Number.isInteger(each) && each >= 0))
    s.fail(`has counts that are not whole in ${what}. Correct them.`);
  const methods = widths.map((width, m) => ({
    units: units[m],
    scale: scales[m],
    bins: s.edges(width, "the bins of a general size composition"),
    records: [] as ReturnType<typeof compositionOf>[],
  }));
  for (let left = counts.reduce((a, b) => a + b); left > 0; left--) {
    const { bins, records } = methods[s.count("the method of a general size composition", 1, count) - 1];
    records.push(compositionOf(s.rows(1, 6 + halves * bins.length, "a general size composition")[0]));
  }
  return methods;
}

function readTags(s: SynthesisStream): LastSections["tags"] {
  const opening = s.opening("the switch for tags");
  if (opening === 0) return undefined;
  const [groups, events, mixing, mostPeriods] = [
    "releases",
    "recaptures",
    "seasons of mixing",
    "seasons at liberty",
  ].map((what) => s.count(`the number of ${what} of the tags`, 0, 1e7));
  if (opening === 2) s.number("the least number of recaptures");
  const releases = s
    .rows(groups, 8, "the releases of tags")
    .map(({ values: [group, area, year, season, , sex, age, number] }) => ({
      group,
      area,
      year,
      season,
      sex,
      age,
      number,
    }));
  const recaptures = s
    .rows(events, 5, "the recaptures of tags")
    .map(({ values: [group, year, season, fleet, number] }) => ({ group, year, season, fleet, number }));
  return { mixing, mostPeriods, releases, recaptures };
}

function readStockCompositions(s: SynthesisStream): LastSections["stockCompositions"] {
  if (s.opening("the switch for stock compositions") === 0) return [];
  const [count, stocks] = ["records", "stocks"].map((what) =>
    s.count(`the number of ${what} in the stock compositions`, 0, 1e6),
  );
  s.number("the constant of the stock compositions");
  return s.rows(count, 5 + stocks, "the stock compositions").map(recordOf);
}

/** A fault in these does not make the catches, indices and compositions before them any less sure, so it is only reported. */
export function readLastSections(s: SynthesisStream, halves: number, ageBins: number): LastSections {
  let read: LastSections = { sizesAtAge: [], environment: [], generalSizes: [], stockCompositions: [] };
  const sections: (() => Partial<LastSections>)[] = [
    () =>
      s.opening("the switch for mean sizes at age") > 0
        ? { sizesAtAge: s.list(7 + 2 * halves * ageBins, "the mean sizes at age").map(recordOf) }
        : {},
    () =>
      s.opening("the number of environmental series") > 0
        ? {
            environment: s
              .list(3, "the environmental data")
              .map(({ values: [year, variable, value] }) => ({ year, variable, value })),
          }
        : {},
    () => ({ generalSizes: readGeneralSizes(s, halves) }),
    () => ({ tags: readTags(s) }),
    () => ({ stockCompositions: readStockCompositions(s) }),
    () => {
      s.zeros();
      return s.remaining > 0
        ? s.fail(
            "has more values where the file should end with 999. Check the counts and switches of the sections above.",
          )
        : {};
    },
  ];
  for (const section of sections) {
    const { line, remaining } = s;
    try {
      read = { ...read, ...section() };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [fault] = error.faults;
      return {
        ...read,
        unread: { line, message: `line ${fault.line} ${fault.message}`, values: Math.max(1, remaining) },
      };
    }
  }
  return read;
}
