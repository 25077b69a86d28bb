import { type Matrix, memoize } from "@wham-ts/autodiff";
import type { Timing } from "@wham-ts/dynamics";
import { byYear } from "@wham-ts/growth";
import type { Movement } from "@wham-ts/model";
import { formNamed } from "@wham-ts/model";
import { mapValues, membersOf } from "@wham-ts/model/lists";
import type { Scope, Yearly } from "./scope.js";
import { Rate } from "./varying.js";

export interface Migration {
  readonly timing: Timing;
  /** The form's own parameters. */
  readonly rates: Readonly<Record<string, Rate>>;
  /** By age and season. */
  readonly matrices: Yearly<readonly (readonly (Matrix | undefined)[])[]>;
}

export function migrationOf(scope: Scope, { form: name, parameters, moves, seasons }: Movement): Migration {
  const { regions, ages } = scope.model;
  const form = formNamed(scope.forms, "movement", name);
  const rates = mapValues(parameters, (varying) => new Rate(scope, varying));
  const names = Object.keys(rates);
  const moveRates = moves.map((move) => ({ ...move, rate: new Rate(scope, move) }));
  const bySeason = seasons.map((mustLeave, season) => {
    if (!mustLeave) return undefined;
    const open = moveRates.filter((move) => move.seasons.includes(season));
    // Years and ages with the same rates share one matrix.
    const matrixOf = memoize((values) =>
      form.matrix({
        regions,
        season,
        mustLeave,
        moves: open.map(({ from, to }, k) => ({ from, to, linked: values[k] })),
        parameters: Object.fromEntries(names.map((key, k) => [key, values[open.length + k]])),
      }),
    );
    return (y: number, a: number) =>
      matrixOf([...open.map(({ rate }) => rate.linked(y, a)), ...names.map((key) => rates[key].at(y, a))]);
  });
  return {
    timing: form.timing,
    rates,
    matrices: byYear((y) => membersOf(ages).map((_, a) => bySeason.map((matrix) => matrix?.(y, a)))),
  };
}
