import { exp, type Matrix, normalize, type Real } from "@wham-ts/autodiff";
import type { ParameterDeclaration } from "@wham-ts/laplace";

/** Survivors move at the end of a season, or fish move all through it while they die. */
export type Timing = "sequential" | "simultaneous";

/** What a movement form is told about one season, for one stock, year and age. Regions go by their positions. */
export interface MovementSetting<Name extends string = string> {
  /** The names of the regions, in the order of the matrix's rows and columns. */
  readonly regions: readonly string[];
  /** The position of the season, from 0. */
  readonly season: number;
  /** The form's own parameters on the natural scale, with their deviations and effects. */
  readonly parameters: Readonly<Record<Name, Real>>;
  /** The moves that are open, each with its value on the link scale. */
  readonly moves: readonly { readonly from: number; readonly to: number; readonly linked: Real }[];
  /** The regions that every fish must leave at the end of this season. Only sequential movement can obey that. */
  readonly mustLeave: readonly number[];
}

/** A way for fish to move between regions. A plugin adds one under `movement`. */
export interface MovementForm<Name extends string = string> {
  /** When the fish move. It decides whether `matrix` gives shares or rates. */
  readonly timing: Timing;
  /** Its own parameters by name. Each has a link, and may have a start. */
  readonly parameters: Readonly<Record<Name, ParameterDeclaration>>;
  /** The link and the start of the value of each move, if the form takes a list of moves. */
  readonly move?: ParameterDeclaration;
  /**
   * From the row's region to the column's. Sequential: shares, each row summing to 1. Simultaneous: rates per year,
   * the diagonal being ignored. A move that cannot happen must be the plain number 0.
   */
  matrix(setting: MovementSetting<Name>): Matrix;
}

function movesFrom({ regions, moves }: MovementSetting, from: number): Real[] {
  return regions.map((_, to) => {
    const move = moves.find((each) => each.from === from && each.to === to);
    return move ? exp(move.linked) : 0;
  });
}

/** A move's value is the share that would go if no other move were open. */
const sequential: MovementForm<never> = {
  timing: "sequential",
  parameters: {},
  move: { link: { lower: 0, upper: 1 }, start: 0.5 },
  matrix: (setting) =>
    setting.regions.map((_, from) => {
      const odds = movesFrom(setting, from);
      odds[from] = setting.mustLeave.includes(from) ? 0 : 1;
      return odds.filter((each) => each !== 0).length === 1
        ? odds.map((each) => (each === 0 ? 0 : 1))
        : normalize(odds);
    }),
};

/** A move's value is a rate per year. */
const simultaneous: MovementForm<never> = {
  timing: "simultaneous",
  parameters: {},
  move: { link: "log", start: 1 },
  matrix: (setting) => setting.regions.map((_, from) => movesFrom(setting, from)),
};

/** The built-in forms of movement, by their names in a model file. */
export const movementForms: Readonly<Record<string, MovementForm>> = { sequential, simultaneous };
