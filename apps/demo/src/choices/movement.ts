import type { Path } from "../model/tree.js";
import { BY_YEAR, type Chooser, type Controls } from "./chooser.js";

/** The only way out of a region, in seasons when all must leave it, takes every fish whatever its value. */
function isForced(chooser: Chooser, movement: Path, name: string): boolean {
  const of = (move: string, key: string): unknown => chooser.at(...movement, "moves", move, key);
  const leaving: unknown[] = [chooser.at(...movement, "mustLeave", String(of(name, "from"))) ?? []].flat();
  const isAlone = chooser
    .names(...movement, "moves")
    .every((other) => other === name || of(other, "from") !== of(name, "from"));
  return isAlone && [of(name, "seasons")].flat().every((season) => leaving.includes(season));
}

export function movementControls(chooser: Chooser, stock: string): Controls {
  const path = ["stocks", stock, "movement"];
  const moves = chooser.names(...path, "moves");
  if (moves.length === 0 || chooser.has(...path, "form")) return [];
  return [
    // Fish can only be made to leave at the end of a season.
    !chooser.has(...path, "mustLeave") && chooser.word("Timing", [...path, "timing"]),
    moves
      .filter((name) => !isForced(chooser, path, name))
      .map((name) => {
        const move = [...path, "moves", name];
        const label = `Move ${name}`;
        const [value, ...rest] = chooser.parameter(label, move);
        return [
          { ...value, about: [...move, "value"] },
          rest,
          chooser.among(`${label} deviations`, [...move, "deviations"], BY_YEAR),
          chooser.effects(name, move),
          chooser.males(`Males' move ${name}`, move),
        ];
      }),
  ];
}
