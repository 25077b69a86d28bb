// Fleets and indices.
import type { KeyPath } from "@wham-ts/formats";
import { positions } from "@wham-ts/model/lists";
import { runsOf } from "../conversion.js";
import { type Table, timeOf, weightOf } from "./biology.js";
import { atLeast, type Cell } from "./cells.js";
import { type Composition, compositionOf } from "./compositions.js";
import { type Draft, isSame, type Written } from "./draft.js";
import { effectsOf, termsOn } from "./effects.js";
import { deviationsOf, overYears } from "./fields.js";
import { option, pointed } from "./input.js";
import { ENTRIES, type Kind, type Series, totalsOf } from "./observations.js";
import { parameter, positive, withPrior } from "./parameters.js";
import { blockName, blocksOf, omittedBy } from "./selectivity.js";

export interface Source {
  readonly written: Written;
  /** By year. */
  readonly blocks: readonly number[];
  readonly composition?: Composition;
}

function selectivityOf({ years }: Draft, blocks: readonly number[]): unknown {
  const starts = [...blocks.keys()].filter((y) => blocks[y] !== blocks[y - 1]);
  if (starts.length === 1) return blockName(blocks[0]);
  return starts.map((y, k) => ({
    years: [years[y], years[(starts[k + 1] ?? blocks.length) - 1]],
    use: blockName(blocks[y]),
  }));
}

/** What fleets and indices have in common. */
function sourceOf(draft: Draft, kind: Kind, k: number) {
  const { input, R } = draft;
  const count = draft[kind].length;
  const path = [kind, draft[kind][k]];
  const { regions, one } = ENTRIES[kind];
  const blocks = blocksOf(draft, kind, k);
  const omitted = new Map([...new Set(blocks)].map((b) => [b, omittedBy(draft, b)]));
  const totals: Series = draft.attempt(() =>
    totalsOf(draft, [...path, kind === "fleets" ? "catch" : "data"], kind, k),
  ) ?? {
    year: [],
    value: [],
  };
  const composition = draft.attempt(() =>
    compositionOf(draft, [...path, "ageComposition"], kind, k, (y) => omitted.get(blocks[y]) ?? []),
  );
  const scale = input.par(`log_${one}_sig_scale`, count)(k);
  const isScaled = totals.year.length > 0 && (scale.label || scale.value !== 0);
  return {
    path,
    blocks,
    totals,
    composition,
    region: R > 1 ? draft.regions[pointed(regions, input.data(regions, count)(k), R)] : undefined,
    sdScale: isScaled ? positive(draft, [...path, "sdScale"], scale) : undefined,
    /** Unless it is the default. In a year without data R's table may hold anything. */
    weight(): Table | undefined {
      const usual = weightOf(draft, "waa_pointer_ssb", 0);
      const isSeen = (y: number): boolean => totals.year.includes(draft.years[y]) || !!composition?.proportions.has(y);
      const table = weightOf(draft, `waa_pointer_${kind}`, k);
      const gaps = [...table.keys()].filter((y) => !isSeen(y) && !table[y].every((x) => x >= 0));
      if (gaps.length > 0 && kind === "fleets")
        draft.differs(
          [...path, "weight"],
          "This fleet's weights at age are missing in some years without a catch. Here those years take the first stock's weights.",
        );
      const filled = table.map((row, y) => (gaps.includes(y) ? usual[y] : row));
      return isSame(filled, usual) ? undefined : filled;
    },
  };
}

/** Log F by year. R mostly holds the first and the yearly changes. */
function fishingCells(draft: Draft, f: number): Cell[] {
  const { input, ledger, Y, fleets } = draft;
  const stored = input.par("F_pars", atLeast(Y), fleets.length);
  const given = positions(Y).map((y) => stored(y, f));
  if (option("F_config", input.number("F_config"), { 1: false, 2: true })) return given;
  const cells = given.slice(0, 1);
  const unwritable: Cell[] = [];
  for (const change of given.slice(1)) {
    const before = cells[cells.length - 1];
    const value = before.value + change.value;
    if (!change.label && before.label && change.value !== 0) unwritable.push(change);
    cells.push(
      change.label
        ? ledger.restated(change, `summed for fleet ${f} to year ${cells.length}`, value, (x, read) => x - read(before))
        : { ...before, value },
    );
  }
  if (unwritable.length > 0)
    draft.refuseCells(
      unwritable,
      "fixes yearly changes of an estimated F at values other than 0",
      "A model file has each year's F and not its change, so it cannot express that. In R, estimate them, or use F_config 2.",
    );
  return cells;
}

export function fleetOf(draft: Draft, f: number): Source {
  const { input, years, T } = draft;
  const { path, blocks, totals, composition, region, sdScale, weight } = sourceOf(draft, "fleets", f);
  const open = input.data("fleet_seasons", draft.fleets.length, T);
  const seasons = positions(T).flatMap((t) => (open(f, t) === 1 ? [t + 1] : []));
  const cells = fishingCells(draft, f);
  const closed = years.filter((_, y) => !cells[y].label && Math.exp(cells[y].value) === 0);
  const isLastFree = cells[cells.length - 1].label && !totals.year.includes(years[years.length - 1]);
  const written = {
    region,
    seasons: seasons.length < T ? seasons : undefined,
    catch: totals,
    closed: closed.length > 0 ? runsOf(closed) : undefined,
    weight: weight(),
    selectivity: selectivityOf(draft, blocks),
    sdScale,
    ageComposition: composition?.written,
    fishingMortality: parameter(draft, [...path, "fishingMortality"], cells, { link: "log", names: years }),
    lastYearF: isLastFree ? "estimated" : undefined,
  };
  return { written, blocks, composition };
}

/** Without observations of the total it `acts` on nothing, and is written as known. */
function catchabilityOf(draft: Draft, path: KeyPath, i: number, acts: boolean): Written {
  const { input, Y, years } = draft;
  const count = draft.indices.length;
  const own = (name: string): number => input.data(name, count)(i);
  const link = { lower: own("q_lower"), upper: own("q_upper") };
  const spec = { link, mayBeTiny: true };
  const mean = input.par("logit_q", count)(i);
  const level =
    own("use_q_prior") === 1
      ? withPrior(
          draft,
          path,
          { id: path.join(), cell: input.par("q_prior_re", count)(i), mean, sd: own("logit_q_prior_sigma"), acts },
          spec,
        )
      : parameter(draft, path, acts ? mean : { ...mean, label: undefined }, spec);
  const deviations = (): Written | undefined => {
    const [field, density] = [input.par("q_re", atLeast(Y), count), input.par("q_repars", count, 2)];
    return deviationsOf(draft, {
      path: [...path, "deviations"],
      sd: density(i, 0),
      byYear: { years, rho: density(i, 1) },
      columns: [{ ...overYears(draft, field.dim[0], (y) => field(y, i)), members: acts ? ["q"] : [] }],
    });
  };
  const deviates = own("use_q_re") === 1;
  const effects = acts ? effectsOf(draft, path, [termsOn(draft, "q", [count], [i])]) : undefined;
  return {
    ...level,
    lower: link.lower === 0 ? undefined : link.lower,
    // A fit may widen a bound that is left to the default, and R never does.
    upper: link.upper === 1000 && level.estimate === false ? undefined : link.upper,
    deviations: deviates ? deviations() : undefined,
    effects,
  };
}

/** Nothing, if none of its data are in use. */
export function indexOf(draft: Draft, i: number): Source | undefined {
  const { input, Y, years } = draft;
  const count = draft.indices.length;
  const { path, blocks, totals, composition, region, sdScale, weight } = sourceOf(draft, "indices", i);
  const catchability = catchabilityOf(draft, [...path, "catchability"], i, totals.year.length > 0);
  const seen = positions(Y).filter((y) => totals.year.includes(years[y]) || composition?.proportions.has(y));
  if (seen.length === 0)
    return void draft.note(["indices"], `The index ${path[1]} is left out, since none of its data are in use.`);
  const stored = input.data("fracyr_indices", atLeast(Y), count);
  const isSteady = seen.every((y) => stored(y, i) === stored(seen[0], i));
  // A year without data may hold anything, and takes the time of the last that has some.
  const fractions = positions(Y).map((y) =>
    stored(isSteady ? seen[0] : (seen.findLast((each) => each <= y) ?? seen[0]), i),
  );
  const units = option("units_indices", input.data("units_indices", count)(i), { 1: "biomass", 2: "numbers" });
  const written = {
    region,
    data: totals,
    units,
    time: timeOf(draft, ["index_seasons", "fracyr_indices"], input.data("index_seasons", count)(i), fractions),
    weight: units === "biomass" || composition?.written.units ? weight() : undefined,
    selectivity: selectivityOf(draft, blocks),
    catchability,
    sdScale,
    ageComposition: composition?.written,
  };
  return { written, blocks, composition };
}
