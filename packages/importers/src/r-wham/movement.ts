import type { KeyPath } from "@wham-ts/formats";
import { distinctNames } from "@wham-ts/model/documents";
import { groupBy, positions } from "@wham-ts/model/lists";
import { atLeast, identityOf } from "./cells.js";
import type { Draft, Written } from "./draft.js";
import { effectsOf, isNothing, signatureOf, termsOn } from "./effects.js";
import { deviationsOf, overYears } from "./fields.js";
import { option, pointed } from "./input.js";
import { parameter, SHARE, withPrior } from "./parameters.js";

export interface Movement {
  readonly written: Written;
  /** The regions that each move joins. */
  readonly routes: readonly (readonly [from: number, to: number])[];
}

/** The deviations that have been written, by their group, for later moves to share. */
export type Fields = Map<string, Written | undefined>;

const MODELS = 16;

/** One stock's move from a region in a season. `j` numbers the destinations without the origin. */
function moveOf(draft: Draft, s: number, t: number, from: number, j: number) {
  const { input, S, T, R, A } = draft;
  const model = pointed("mu_model", input.data("mu_model", R, R - 1)(from, j), MODELS);
  const [byStock, bySeason] = [(model >> 2) & 1, model >> 3];
  // A group is read at the first stock and season, unless it goes by them.
  const group = [byStock ? s : 0, bySeason ? t : 0, from, j];
  const shape = [S, T, R, R - 1];
  const hasPrior = input.data("use_mu_prior", ...shape)(...group) === 1;
  const means = input.par("trans_mu", ...shape);
  const prior = hasPrior
    ? {
        id: `move ${group}`,
        cell: input.par("mu_prior_re", ...shape)(...group),
        mean: means(...group),
        sd: input.data("trans_mu_prior_sigma", ...shape)(...group),
      }
    : undefined;
  return {
    t,
    from,
    to: j < from ? j : j + 1,
    group,
    bySeason,
    byAge: (model & 1) > 0,
    byYear: (model & 2) > 0,
    prior,
    cell: prior?.cell ?? means(s, t, from, j),
    terms: positions(A).map((a) =>
      termsOn(draft, "mu", [S, A, T, R, R - 1], [s, a, t, from, j]).filter((term) => !isNothing(term)),
    ),
  };
}

type Move = ReturnType<typeof moveOf>;

function moveDeviations(draft: Draft, path: KeyPath, move: Move, fields: Fields): Written | undefined {
  const { input, S, T, R, A, Y, years, ages } = draft;
  const { group, byAge, byYear, to, bySeason } = move;
  if (!byAge && !byYear) return undefined;
  if (fields.has(`${group}`)) {
    const first = fields.get(`${group}`);
    if (!first || first.estimate === false) return first && { ...first };
    first.shared ??= `${path[path.length - 2]}-deviations-${[...fields.keys()].indexOf(`${group}`) + 1}`;
    const { year, age, only, treatment, shared } = first;
    return { year, age, only, treatment, shared };
  }
  const [s, t, from, j] = group;
  const isOpen = input.data("can_move", S, T, R, R);
  const season = bySeason ? t : (positions(T).find((each) => isOpen(s, each, from, to) === 1) ?? move.t);
  const [field, stored] = [
    input.par("mu_re", S, A, T, atLeast(Y), R, R - 1),
    input.par("mu_repars", S, T, R, R - 1, 3),
  ];
  const density = (k: number) => stored(s, season, from, j, k);
  if (byAge && byYear)
    draft.differs(
      path,
      "R WHAM gives movement by age and year only one deviation for each year, and recycles them. Here every age and year has its own.",
    );
  const written = deviationsOf(draft, {
    path,
    sd: density(0),
    byYear: byYear ? { years, rho: density(2) } : undefined,
    across: byAge ? { axis: "age", rho: density(1) } : undefined,
    columns: positions(byAge ? A : 1).map((a) => ({
      ...(byYear
        ? overYears(draft, field.dim[3], (y) => field(s, a, t, y, from, j))
        : { cells: [field(s, a, t, 0, from, j)] }),
      members: byAge ? [a + 1] : ages,
    })),
    elements: ages,
    isMended: byAge && byYear,
  });
  fields.set(`${group}`, written);
  return written;
}

/** Nothing, if the stock stays where it is. */
export function movementOf(draft: Draft, s: number, fields: Fields): Movement | undefined {
  const { input, S, T, R, regions } = draft;
  if (R === 1) return undefined;
  const path = ["stocks", draft.stocks[s], "movement"];
  const isOpen = input.data("can_move", S, T, R, R);
  const timing = option("mig_type", input.data("mig_type", S)(s), { 0: "sequential", 1: "simultaneous" });
  const isForced = (t: number, r: number): boolean =>
    timing === "sequential" && input.data("must_move", S, T, R)(s, t, r) === 1;
  const open = positions(R).flatMap((from) =>
    positions(R - 1).flatMap((j) =>
      positions(T)
        .filter((t) => isOpen(s, t, from, j < from ? j : j + 1) === 1)
        .map((t) => moveOf(draft, s, t, from, j)),
    ),
  );
  // Fish that must leave, and have one way out, all take it whatever its rate.
  const isOnlyWay = ({ t, from }: Move): boolean =>
    isForced(t, from) && open.filter((each) => each.t === t && each.from === from).length === 1;
  const hasField = ({ byAge, byYear }: Move): boolean => byAge || byYear;
  const taken = open.filter((move) => move.cell.label || move.cell.value > -Infinity || isOnlyWay(move));
  const groups = [
    ...groupBy(taken, (move) =>
      JSON.stringify([
        move.from,
        move.to,
        String(identityOf(move.cell)),
        (move.prior || hasField(move)) && move.group,
        move.terms.map((own) => own.map(signatureOf)),
      ]),
    ).values(),
  ];
  if (groups.length === 0) return undefined;
  const routeOf = ([{ from, to }]: readonly Move[]): string => `${regions[from]}-to-${regions[to]}`;
  const names = distinctNames(
    groups.map((group) =>
      groups.filter((each) => routeOf(each) === routeOf(group)).length > 1
        ? `${routeOf(group)}-season-${group[0].t + 1}`
        : routeOf(group),
    ),
    () => "move",
  );
  const moves = groups.map((group, k) => {
    const [move] = group;
    const here = [...path, "moves", names[k]];
    const spec = { link: timing === "sequential" ? SHARE : ("log" as const) };
    const isIdle = group.every(isOnlyWay) && !hasField(move) && move.terms.flat().length === 0;
    const cell = isIdle ? { ...move.cell, label: undefined, value: 0 } : move.cell;
    const written = {
      from: regions[move.from],
      to: regions[move.to],
      seasons: group.length < T ? group.map(({ t }) => t + 1) : undefined,
      ...(move.prior ? withPrior(draft, here, move.prior, spec) : parameter(draft, here, cell, spec)),
      deviations: moveDeviations(draft, [...here, "deviations"], move, fields),
      effects: effectsOf(draft, here, move.terms),
    };
    return [names[k], written];
  });
  const forced = regions
    .map((name, r) => [name, positions(T).flatMap((t) => (isForced(t, r) ? [t + 1] : []))] as const)
    .filter(([, seasons]) => seasons.length > 0);
  return {
    written: {
      timing,
      moves: Object.fromEntries(moves),
      mustLeave: forced.length > 0 ? Object.fromEntries(forced) : undefined,
    },
    routes: groups.map(([{ from, to }]) => [from, to]),
  };
}

/** The regions that a stock can reach from those that it occupies. */
export function rangeOf(occupied: readonly number[], movement: Movement | undefined): number[] {
  const reached = new Set(occupied);
  for (const r of reached) for (const [from, to] of movement?.routes ?? []) if (from === r) reached.add(to);
  return [...reached];
}
