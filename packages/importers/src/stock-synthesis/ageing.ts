// The file's age bins and ageing errors, over the model's ages.
import { normalIntervals } from "@wham-ts/autodiff";
import type { SynthesisAges } from "@wham-ts/formats";
import { total } from "@wham-ts/model/lists";
import { type Note, tidy } from "../conversion.js";
import { type Context, commonest } from "./context.js";

/** As good as no chance, but enough to keep a likelihood finite. */
const TRACE = 1e-9;

/** The age that heads each bin's column. Bins above the oldest age join the last that is not. */
function columnsOf({ data: { ageBins, oldestAge } }: Context): number[] {
  const last = ageBins.findLast((edge) => edge <= oldestAge) ?? oldestAge;
  return ageBins.map((edge) => Math.max(0, Math.floor(Math.min(edge, last))));
}

/** The ages that head a bin. Nothing if they all do. */
export function readAges(context: Context): number[] | undefined {
  const columns = [...new Set(columnsOf(context))];
  return columns.length < context.ages.length ? columns : undefined;
}

/** Turns amounts by age bin into amounts by read age. */
export function byReadAge(context: Context): (amounts: readonly number[]) => number[] {
  const columns = columnsOf(context);
  return (amounts) => context.ages.map((age) => total(amounts.filter((_, k) => columns[k] === age)));
}

/** By true age and read age. The first and the last bin take in everything beyond them, so no fish is read at the other ages. */
function matrixOf(context: Context, definition: number): number[][] {
  const { mean = [], sd = [] } = context.data.ageingErrors[definition - 1] ?? {};
  const isEstimated = sd.some((each) => each < 0);
  const [cuts, read] = [context.data.ageBins.slice(1), byReadAge(context)];
  const rows = context.ages.map((age) => {
    const centre = isEstimated || !(mean[age] >= 0) ? age + 0.5 : mean[age];
    const spread = Math.max(1e-6, isEstimated ? 0 : (sd[age] ?? 0));
    const shares = normalIntervals(cuts.map((cut) => (cut - centre) / spread)) as number[];
    return read(shares.map((share) => (share < 1e-12 ? 0 : share))).map(tidy);
  });
  // A biased reading without scatter can skip an age, at which there may yet be fish.
  const skipped = columnsOf(context).filter((a) => rows.every((row) => row[a] === 0));
  return rows.map((row) => row.map((share, a) => (skipped.includes(a) ? TRACE : share)));
}

/** A source has one ageing error, which is the commonest of its records'. Nothing if every age is read as it is. */
export function ageingErrorOf(
  context: Context,
  f: number,
  path: Note["path"],
  records: readonly SynthesisAges[],
): number[][] | undefined {
  const { data, ledger } = context;
  const chosen = commonest(records.map(({ ageingError }) => ageingError));
  if (chosen === undefined) return undefined;
  const matrix = matrixOf(context, chosen);
  const used = [...new Set(records.map(({ ageingError }) => ageingError))].map((number) => ({
    number,
    year: undefined,
  }));
  ledger
    .open({ source: data.fleets[f].name, data: "ageing errors" }, used)
    .lose(
      `the parameters of this ageing error are in the control file. Ages are taken to be read without error until you give the assessment's matrix as ${path.join(".")}.ageingError`,
      ({ number }) => data.ageingErrors[number - 1]?.sd.some((sd) => sd < 0) ?? false,
    )
    .lose(
      `the samples name an ageing error that the file does not define. Ages are taken to be read without error until you give a matrix as ${path.join(".")}.ageingError`,
      ({ number }) => number === chosen && !data.ageingErrors[number - 1],
    )
    .lose(
      `a fleet or survey can have only one ageing error here. Its commonest, definition ${chosen}, is used for all its age samples`,
      ({ number }) => String(matrixOf(context, number)) !== String(matrix),
    );
  return matrix.every((row, a) => row[a] === 1) ? undefined : matrix;
}
