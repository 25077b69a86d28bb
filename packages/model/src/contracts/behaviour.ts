// What a form's functions must do. Each is tried on plain numbers, at the starting values of the model that names it.
import type { Grid, MovementForm, MovementSetting, SelectivityForm, StockRecruitCurve } from "@wham-ts/dynamics";
import type { GrowthCurve } from "@wham-ts/growth";
import { Random } from "@wham-ts/laplace";
import type { CompositionLikelihood } from "@wham-ts/likelihoods";
import { positions, rounded, total } from "../lists.js";
import type { Breach } from "./declarations.js";

type Starts = Readonly<Record<string, number>>;

const isAmount = (x: unknown): x is number => typeof x === "number" && x >= 0 && x < Infinity;
const isListOf = (x: unknown, length: number): x is unknown[] => Array.isArray(x) && x.length === length;
const isNear = (x: unknown, wanted: number): boolean =>
  typeof x === "number" && Math.abs(x - wanted) <= 1e-6 * Math.max(1e-3, Math.abs(wanted));
const shown = (x: unknown): string =>
  typeof x === "number" ? String(rounded(x, 6)) : typeof x === "object" ? "no number" : String(x);

export function tryMovement(form: MovementForm, setting: MovementSetting): Breach {
  const { regions, season, mustLeave } = setting;
  const matrix: unknown = form.matrix(setting);
  if (!isListOf(matrix, regions.length) || !matrix.every((row) => isListOf(row, regions.length)))
    return `must give a matrix of ${regions.length} rows of ${regions.length}, one for each region.`;
  const areShares = form.timing === "sequential";
  for (const [from, row] of (matrix as number[][]).entries()) {
    const where = `from ${regions[from]} in season ${season + 1}`;
    const bad = row.findIndex((x, to) => (areShares || to !== from) && !isAmount(x));
    if (bad >= 0) return `gives ${shown(row[bad])} for the move to ${regions[bad]} ${where}. Each must be 0 or more.`;
    if (areShares && !isNear(total(row), 1))
      return `gives shares ${where} that sum to ${shown(total(row))}. Each row of a sequential matrix must sum to 1, with the share that stays on the diagonal.`;
    if (areShares && mustLeave.includes(from) && row[from] !== 0)
      return `lets fish stay in ${regions[from]} in season ${season + 1}, against mustLeave. That share must be 0.`;
  }
  return undefined;
}

export function trySelectivity(form: SelectivityForm, grid: Grid, starts: Starts): Breach {
  const curve: unknown = form.curve(grid, starts);
  const point = form.over === "length" ? "length" : "age";
  if (!isListOf(curve, grid.points.length))
    return `must give a list of ${grid.points.length} numbers, one for each ${point}.`;
  const bad = curve.findIndex((x) => !isAmount(x));
  return bad < 0
    ? undefined
    : `gives ${shown(curve[bad])} at ${point} ${grid.points[bad]}. Each value must be 0 or more.`;
}

export function tryGrowth(form: GrowthCurve, length: number, starts: Starts): Breach {
  const [now, later] = [0, 1].map((years) => form.grow(length, years, starts));
  if (!isAmount(later))
    return `grows a length of ${length} to ${shown(later)} in a year. That must be a positive number.`;
  return isNear(now, length)
    ? undefined
    : `grows a length of ${length} to ${shown(now)} in no time. Its arguments are a length, the years that pass, and the parameters; it must give the new length.`;
}

/** Any sizes will do, since the identities hold for all. */
const SSB_PER_RECRUIT = [0.5, 5, 50];
/** The model's units are not known here, and a curve need only make sense on the scale of its stock. */
const SSBS = [1e-3, 1, 1e3, 1e6];

/** With `steepness` among the starts, the curve's own parameters are worked out from that. */
export function tryRecruitment(form: StockRecruitCurve, starts: Starts, bySteepness: boolean): Breach {
  const { steepness, unfishedRecruitment } = starts;
  for (const phi of SSB_PER_RECRUIT) {
    const values =
      bySteepness && form.steepness ? form.steepness.parameters({ steepness, unfishedRecruitment }, phi) : starts;
    const recruits = (ssb: number): unknown => form.recruits(ssb, values);
    if (!SSBS.map(recruits).some(isAmount))
      return `gives ${shown(recruits(1))} recruits, whatever the SSB. That must be a number, and not negative.`;
    if (
      bySteepness &&
      !(
        isNear(recruits(phi * unfishedRecruitment), unfishedRecruitment) &&
        isNear(recruits(0.2 * phi * unfishedRecruitment), steepness * unfishedRecruitment)
      )
    )
      return 'has a "steepness" whose parameters do not give that steepness and that unfished recruitment. Check them against "recruits".';
    const level = phi > Number(form.edge?.(values) ?? 0) ? form.equilibrium?.(phi, values) : 0;
    if (isAmount(level) && level > 0 && !isNear(recruits(phi * level), level))
      return `has an "equilibrium" of ${shown(level)} recruits at ${phi} of SSB per recruit, but their SSB gives ${shown(recruits(phi * level))}. The two must agree, or MSY would be wrong.`;
  }
  return undefined;
}

export function tryLikelihood(form: CompositionLikelihood, count: number, starts: Starts): Breach {
  const amounts = positions(count).map((k) => 1 + (k % 3));
  const proportions = amounts.map((amount) => amount / total(amounts));
  const sample = { n: 10 * total(amounts), proportions, positions: positions(count), keptShare: 1 };
  const [plain, scaled] = [1, 1000].map((k) =>
    form.logDensity(
      sample,
      proportions.toReversed().map((p) => k * p),
      starts,
    ),
  );
  if (!Number.isFinite(plain))
    return `gives a log density of ${shown(plain)} for an ordinary sample. That must be a finite number.`;
  if (!isNear(scaled, plain as number))
    return 'changes with the scale of "expected", which are numbers of fish and not proportions. Pass them through normalize first.';
  const drawn: unknown = form.draw ? form.draw(new Random(1), sample, proportions, starts) : proportions;
  return isListOf(drawn, count) && drawn.every(isAmount)
    ? undefined
    : `must draw a list of ${count} amounts, none negative.`;
}
