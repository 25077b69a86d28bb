// A Stock Synthesis data file has no biology, which is in its control file. That is left for the user to give.
import { InputError, type Synthesis } from "@wham-ts/formats";
import type { ModelFile, WrittenFleet, WrittenIndex } from "@wham-ts/model";
import { distinctNames } from "@wham-ts/model/documents";
import { describeRuns, groupBy, membersOf, total } from "@wham-ts/model/lists";
import { type Conversion, type Note, runsOf, tidy } from "../conversion.js";
import { ageingMatrix, byReadAge, inUse, pooled, retained, type SynthesisContext } from "./samples.js";

const LIKELIHOODS = [undefined, "dir-mult-linear", "dir-mult"];
const timeOf = (month: number): number => tidy(Math.min(1, Math.max(0, ((Math.abs(month) % 1000) - 1) / 12)));

type Samples = Pick<WrittenIndex, "lengthComposition" | "ageComposition" | "ageAtLength" | "ageingError">;

function ageSamples(context: SynthesisContext, fleet: number, path: Note["path"]): Samples {
  const { data, years, ages, note } = context;
  const records = retained(context, inUse(context, "age", data.ages, fleet, path), path);
  if (records.length === 0) return {};
  const likelihood = LIKELIHOODS[data.fleets[fleet].ageLikelihood];
  const read = (group: typeof records) => {
    const { n, amounts } = pooled(group, data.ageBins.length);
    return [n, ...byReadAge(context, amounts)];
  };
  const binOf = (length: number): number | undefined =>
    data.lengthBins.findLast((edge) => edge <= length + 1e-6) ?? data.lengthBins[0];
  const inOneBin = records.filter(
    ({ lengths }) => lengths && binOf(lengths[0]) !== undefined && binOf(lengths[0]) === binOf(lengths[1]),
  );
  const marginal = records.filter(({ lengths }) => !lengths);
  const wide = records.length - inOneBin.length - marginal.length;
  if (wide > 0)
    note(path, `${wide} age compositions are of fish from several length bins but not all. They are left out.`);
  const samples = groupBy(inOneBin, ({ year, lengths = [0] }) => `${year},${binOf(lengths[0])}`);
  const byYear = years.map((year) => read(marginal.filter((record) => record.year === year)));

  const [commonest] = [...groupBy(records, ({ ageingError }) => ageingError).values()].sort(
    (a, b) => b.length - a.length,
  );
  const definition = data.ageingErrors[commonest[0].ageingError - 1];
  if (commonest.length < records.length)
    note(
      [...path, "ageingError"],
      `Its records use several ageing errors. The commonest, number ${commonest[0].ageingError}, is used for all.`,
    );
  const isEstimated = definition?.sd.some((sd) => sd < 0);
  if (isEstimated)
    note(
      [...path, "ageingError"],
      "The ageing error comes from parameters in the control file. This matrix assumes none, and only gathers the ages into the file's bins: replace it.",
    );
  const readAges = ages.filter((age, a) => data.ageBins.includes(age) || a === 0);
  const common = { likelihood, ages: readAges.length < ages.length ? readAges : undefined };
  return {
    ageComposition:
      marginal.length > 0
        ? { data: byYear.map((row) => row.slice(1)), sampleSize: byYear.map(([n]) => n), ...common }
        : undefined,
    ageAtLength:
      samples.size > 0
        ? { data: [...samples].map(([key, group]) => [...key.split(",").map(Number), ...read(group)]), ...common }
        : undefined,
    ageingError: ageingMatrix(context, isEstimated ? undefined : definition),
  };
}

function samplesOf(context: SynthesisContext, fleet: number, path: Note["path"]): Samples {
  const { data, years } = context;
  const records = retained(context, inUse(context, "length", data.lengths, fleet, path), path);
  const rows = years.map((year) =>
    pooled(
      records.filter((record) => record.year === year),
      data.lengthBins.length,
    ),
  );
  if (new Set(records.map(({ year }) => year)).size < records.length)
    context.note(path, "Its several length compositions of one year are pooled, by their sample sizes.");
  const lengthComposition = {
    data: rows.map(({ amounts }) => amounts),
    sampleSize: rows.map(({ n }) => n),
    likelihood: LIKELIHOODS[data.fleets[fleet].lengthLikelihood],
  };
  return { lengthComposition: records.length > 0 ? lengthComposition : undefined, ...ageSamples(context, fleet, path) };
}

function convertFleet(context: SynthesisContext, fleet: number, name: string, needs: Note[]): WrittenFleet {
  const { data, years, note } = context;
  const path = ["fleets", name];
  const records = inUse(context, "catch", data.catches, fleet, path);
  const byYear = years.map((year) => records.filter((record) => record.year === year && record.value > 0));
  const samples = samplesOf(context, fleet, path);
  const sampled = (year: number, y: number): boolean =>
    [samples.lengthComposition, samples.ageComposition].some(
      (each) => Array.isArray(each?.sampleSize) && each.sampleSize[y],
    ) ||
    (Array.isArray(samples.ageAtLength?.data) && samples.ageAtLength.data.some(([each]) => each === year));
  const closed = years.filter((year, y) => byYear[y].length === 0 && !sampled(year, y));
  if (closed.length > 0)
    note([...path, "closed"], "Stock Synthesis takes a year without a catch as one without fishing.");
  if (data.catches.some((record) => record.year === -999 && record.fleet === fleet + 1 && record.value > 0))
    note(path, "Its equilibrium catch before the first year is left out. The first year's F is estimated instead.");
  if (data.discards.some((record) => record.fleet === fleet + 1))
    note(path, "Its discards are left out. To count them, make them a fleet of their own.");
  if (data.fleets[fleet].catchUnits === 2)
    note(
      [...path, "weight"],
      "Its catch is in thousands of fish, so each is given a weight of 1. Its yield in any advice is in numbers too.",
    );
  if (records.length === 0)
    needs.push({
      path: [...path, "catch"],
      message: "The file has no catch for this fleet. Give one, or remove the fleet.",
    });
  return {
    catch: {
      year: [...years],
      value: byYear.map((group) => tidy(total(group.map(({ value }) => value))) || null),
      sd: byYear.map((group) => group[0]?.se ?? null),
    },
    weight: data.fleets[fleet].catchUnits === 2 ? 1 : undefined,
    closed: closed.length > 0 ? runsOf(closed) : undefined,
    selectivity: name,
    ...samples,
  };
}

function convertIndex(
  context: SynthesisContext,
  fleet: number,
  name: string,
  selectivity: string,
): WrittenIndex | undefined {
  const { data, note } = context;
  const { type, indexUnits, indexError, name: written } = data.fleets[fleet];
  const path = ["indices", name];
  const all = inUse(context, "index", data.indices, fleet, path);
  const records = all.filter(({ year }, k) => all.findIndex((each) => each.year === year) === k);
  if (records.length === 0) {
    if (type === 3)
      note(["indices"], `${written} has no index values in use, so it is left out, with any compositions.`);
    return undefined;
  }
  if (indexUnits > 1 || indexError < 0) {
    note(
      ["indices"],
      `The index of ${written} is left out: it is ${indexUnits > 1 ? `of the special kind ${indexUnits}` : "normal, not lognormal"}. An environmental series can be a covariate.`,
    );
    return undefined;
  }
  if (records.length < all.length)
    note(
      path,
      `It has several values in ${describeRuns([...new Set(all.filter((each) => !records.includes(each)).map(({ year }) => year))])}. Only the first of each year is kept.`,
    );
  if (indexError > 0) note(path, "Its errors are Student's t in the file, and lognormal here.");
  const times = records.map(({ month }) => timeOf(month));
  if (times.some((time) => time !== times[0]))
    note([...path, "time"], "Its month differs among the years. This is the mean.");
  return {
    data: {
      year: records.map(({ year }) => year),
      value: records.map(({ value }) => value),
      sd: records.map(({ se }) => se),
    },
    units: indexUnits === 1 ? "biomass" : "numbers",
    time: tidy(total(times) / times.length),
    selectivity,
    ...(type === 3 ? samplesOf(context, fleet, path) : {}),
  };
}

function binsOf({ lengthBins: edges, file }: Synthesis): ModelFile["lengths"] {
  if (edges.length < 2) return undefined;
  const by = tidy(edges[1] - edges[0]);
  if (edges.every((edge, l) => Math.abs(edge - edges[0] - l * by) < 1e-6))
    return { from: edges[0], to: edges[edges.length - 1], by };
  throw new InputError({
    file,
    message: "has length bins of different widths, and data are never rebinned. Combine the bins to one width first.",
  });
}

export function fromStockSynthesis(data: Synthesis): Conversion {
  const [notes, needs]: Note[][] = [[], []];
  const note = (path: Note["path"], message: string): void => void notes.push({ path, message });
  const context = { data, years: membersOf(data.years), ages: membersOf([0, data.oldestAge]), note };
  const lengths = binsOf(data);
  const file = { selectivity: {}, fleets: {}, indices: {} } as Required<
    Pick<ModelFile, "selectivity" | "fleets" | "indices">
  >;
  const names = distinctNames(
    data.fleets.map(({ name }) => name),
    (f) => `fleet-${f + 1}`,
  );
  for (const [f, name] of names.entries()) {
    const { type } = data.fleets[f];
    if (type === 4) {
      note(["fleets"], `The predator ${data.fleets[f].name} is left out.`);
      continue;
    }
    const isFleet = type !== 3;
    if (isFleet) file.fleets[name] = convertFleet(context, f, name, needs);
    const index = convertIndex(context, f, isFleet ? `${name}-cpue` : name, name);
    if (index) file.indices[isFleet ? `${name}-cpue` : name] = index;
    if (isFleet || index)
      file.selectivity[name] = lengths
        ? {
            form: "length-logistic",
            value: [tidy(0.6 * (lengths.from ?? 0) + 0.4 * (lengths.to ?? 0)), tidy((lengths.to ?? 0) / 20)],
          }
        : { form: "logistic" };
  }
  const need = (key: string, example: string): void =>
    void needs.push({
      path: ["stocks", "stock", key],
      message: `The data file has no ${key}, which is in the control file. Add it, as in ${key}: ${example}`,
    });
  need("maturity", "[0, 0.1, 0.5, 1, …], one for each age from 0");
  need("naturalMortality", "0.3");
  need("weight", lengths ? "{ model: length-weight, coefficient: 5.0e-6, exponent: 3.1 }" : "weight.csv");
  if (lengths)
    need(
      "growth",
      "{ model: von-bertalanffy, rate: { value: 0.2 }, asymptoticLength: { value: 100 }, referenceLength: { value: 12 }, sd: { value: [3, 8] } }",
    );
  note(
    ["selectivity"],
    "The forms of selectivity, like the recruitment and the first year's numbers, are first guesses. The file's own are in its control file.",
  );
  if (data.sexes !== 1)
    note(["stocks"], "The sexes are combined. To count only females in SSB, multiply maturity by their share.");
  if (data.areas > 1)
    note(["stocks"], `The file's ${data.areas} areas are combined, since its movement is in the control file.`);
  if (data.seasonMonths.length > 1)
    note(
      ["fleets"],
      `The catches of its ${data.seasonMonths.length} seasons are added up, and taken through the whole year.`,
    );
  if (data.meanSizeRecords > 0) note(["fleets"], `${data.meanSizeRecords} records of mean body size are left out.`);
  note(
    ["years"],
    "Whatever follows the age compositions is left out: mean sizes at age, covariates, general size compositions, tags and stock compositions. So are tail compression and added constants.",
  );
  const stock = {
    spawningTime: timeOf(data.spawningMonth),
    initialNumbers: { model: "equilibrium" as const },
    recruitment: { model: "mean" },
  };
  return {
    file: {
      format: 1,
      years: [data.years[0], data.years[1]],
      ages: [0, data.oldestAge],
      lengths,
      stocks: { stock },
      ...file,
    },
    notes,
    needs,
    ledger: [],
  };
}
