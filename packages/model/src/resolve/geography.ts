// Where a stock's fish can get to, and whether that agrees with where it is said to be.
import type { KeyPath } from "@wham-ts/formats";
import type { WrittenStock } from "../file/written.js";
import { describeRuns, mapValues, positions } from "../lists.js";
import { elementOf } from "../model/idioms.js";
import type { Movement, Stock } from "../model/stock.js";
import { agesOf, type Frame } from "./frame.js";

export function resolvePresence(
  frame: Frame,
  path: KeyPath,
  written: WrittenStock["presence"] = {},
  nurseries: readonly number[],
): Stock["presence"] {
  const { reader, regions, ages } = frame;
  for (const name of Object.keys(written)) reader.find([...path, name], name, regions, "a region");
  return regions.map((name, r) => {
    const isNursery = nurseries.includes(r);
    if (!Object.hasOwn(written, name)) return isNursery ? positions(ages.length) : [];
    const occupied = agesOf(frame, [...path, name], written[name]);
    if (occupied.includes(0) === isNursery) return occupied;
    const [here, only] =
      nurseries.length > 1 ? ["there", 'in the regions of "recruitment.shares"'] : ["at home", "at home"];
    reader.fault(
      [...path, name],
      isNursery
        ? `must include age ${ages[0]}, since the stock recruits ${here}.`
        : `cannot include age ${ages[0]}, since the stock recruits only ${only}.`,
    );
    return isNursery ? [0, ...occupied] : occupied.slice(1);
  });
}

/** For each season, a function from the regions that fish start it in to those that they can end it in. Without `age`, of any age. */
export function seasonalSteps(
  { forms, regions, seasons }: Frame,
  movement: Movement | undefined,
  age?: number,
): ((from: readonly number[]) => number[])[] {
  return seasons.map((_, season) => {
    const mustLeave = movement?.seasons[season];
    if (!mustLeave || !movement) return (from) => [...from];
    const form = forms.movement[movement.form];
    const parameters = mapValues(movement.parameters, ({ parameter }) =>
      Math.max(...parameter.elements.map(({ value }) => value)),
    );
    const open = movement.moves.filter(
      ({ seasons: when, parameter }) =>
        when.includes(season) &&
        (age === undefined ? parameter.elements : [elementOf(parameter, age)]).some(({ value }) => value > 0),
    );
    const matrix = form.matrix({
      regions,
      season,
      parameters,
      mustLeave,
      moves: open.map(({ from, to }) => ({ from, to, linked: 0 })),
    });
    const once = (from: readonly number[]): number[] =>
      positions(regions.length).filter((to) =>
        from.some((r) => matrix[r][to] !== 0 || (r === to && form.timing === "simultaneous")),
      );
    return form.timing === "sequential" ? once : (from) => regions.reduce(once, [...from]);
  });
}

/** The regions that the stock can be in at some time of the year. */
export function rangeOfStock(frame: Frame, presence: Stock["presence"], movement: Movement | undefined): number[] {
  const steps = seasonalSteps(frame, movement);
  const reached = new Set(positions(presence.length).filter((r) => presence[r].length > 0));
  for (let before = 0; before < reached.size; ) {
    before = reached.size;
    for (const step of steps) for (const r of step([...reached])) reached.add(r);
  }
  return [...reached].sort((a, b) => a - b);
}

export function checkGeography(frame: Frame, path: KeyPath, { presence, movement, survival }: Stock): void {
  const { reader, regions, ages } = frame;
  if (reader.isSpoiled([...path, "movement"])) return;
  const steps = seasonalSteps(frame, movement);
  const arrivals = ages.map(() => new Set<number>());
  ages.forEach((_, a) => {
    const occupied = positions(regions.length).filter((r) => presence[r].includes(a));
    for (const r of steps.reduce((from, step) => step(from), occupied))
      arrivals[Math.min(a + 1, ages.length - 1)].add(r);
  });
  regions.forEach((name, r) => {
    const lost = ages.filter((_, a) => arrivals[a].has(r) && !presence[r].includes(a));
    const empty = ages.filter((_, a) => a > 0 && presence[r].includes(a) && !arrivals[a].has(r));
    const here = [...path, "presence", name];
    if (lost.length > 0)
      reader.warn(
        here,
        `leaves out age ${describeRuns(lost)}, but such fish can end the year in ${name}. They are lost, as if they had died. Add them to "presence", or bring them home with "mustLeave".`,
        { name: "lost-fish" },
      );
    if (empty.length === 0) return;
    const problem = `has age ${describeRuns(empty)} in ${name} on 1 January, but no fish can get there`;
    if (survival[r])
      reader.fault(
        here,
        `${problem}, so they can have no survival deviations. Add a move to ${name}, or remove them from "presence".`,
      );
    else
      reader.warn(
        here,
        `${problem} after the first year. Add a move to ${name}, or remove those ages from "presence".`,
        { name: "unreachable" },
      );
  });
}
