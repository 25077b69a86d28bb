// A stock's numbers at age in the first year.
import type { KeyPath } from "@wham-ts/formats";
import type { WrittenStock } from "../file/written.js";
import { declared } from "../keys/shapes.js";
import { INITIAL_NUMBERS, MANY_FISH } from "../keys/stocks.js";
import type { InitialNumbers, Stock } from "../model/stock.js";
import { resolveDeviations } from "./deviations.js";
import { agesOf, type Frame } from "./frame.js";
import { checkOneStart, type MapOf, startingNumbers } from "./numbers.js";
import { asMap, resolveParameter } from "./parameter.js";
import { ageElements } from "./varying.js";

/** The position of the age at which the stocks' equilibrium F is given, if any of them names it. */
export function resolveFullAge(frame: Frame, stocks: Readonly<Record<string, WrittenStock>>): number | undefined {
  const named = Object.entries(stocks).flatMap(([name, { initialNumbers }]) => {
    const { fullAge } = asMap<MapOf<"initialNumbers">>(initialNumbers);
    return fullAge === undefined ? [] : [{ fullAge, path: ["stocks", name, "initialNumbers", "fullAge"] }];
  });
  const other = named.find(({ fullAge }) => fullAge !== named[0].fullAge);
  if (other)
    frame.reader.fault(
      other.path,
      `is ${other.fullAge}, but another stock's is ${named[0].fullAge}. Give every stock the same fullAge.`,
    );
  return named[0] && agesOf(frame, named[0].path, [named[0].fullAge])[0];
}

export function resolveInitialNumbers(
  frame: Frame,
  path: KeyPath,
  given: WrittenStock["initialNumbers"],
  presence: Stock["presence"],
): InitialNumbers {
  const { reader, ages, regions } = frame;
  const written = asMap<MapOf<"initialNumbers">>(given);
  const { model = INITIAL_NUMBERS.keys.model.default } = written;
  const allowed = {
    "by-age": ["value", "estimate", "prior"],
    equilibrium: ["recruitment", "fishingMortality", "fullAge"],
    random: ["mean", "deviations", "value"],
    diffuse: ["value"],
  }[model];
  reader.allowOnly(path, written, ["model", ...allowed], `model: ${model}`);
  const defaults = ages.map((_, a) => MANY_FISH * Math.exp(-0.2 * a));
  const positive = (key: "recruitment" | "fishingMortality" | "mean") =>
    resolveParameter(frame, [...path, key], written[key], {
      link: "log",
      ...declared(INITIAL_NUMBERS.keys[key]),
      mayBeZero: key === "fishingMortality",
    });
  if (model === "equilibrium")
    return {
      model,
      recruitment: positive("recruitment"),
      fishingMortality: positive("fishingMortality"),
    };
  const elements = ageElements(frame);
  if (model === "diffuse") return { model, starts: startingNumbers(frame, path, written.value, elements, defaults) };
  if (model === "random") {
    if (written.deviations?.treatment === "free" || written.deviations?.estimate === false)
      reader.fault(
        [...path, "deviations"],
        "cannot be free or known here. For free or known numbers, use model: by-age.",
      );
    checkOneStart(frame, path, written);
    const deviations = resolveDeviations(
      frame,
      [...path, "deviations"],
      { age: "iid", ...written.deviations },
      { axes: ["age"], sd: 1, elements, refuses: ["blocks", "shared"] },
    );
    return {
      model,
      mean: positive("mean"),
      deviations,
      starts: startingNumbers(frame, path, written.value, elements, defaults),
    };
  }
  const { value, estimate, prior } = written;
  const inRegion = (r: number) =>
    resolveParameter(
      frame,
      path,
      { value, estimate, prior },
      {
        link: "log",
        start: defaults,
        elements,
        role: "table",
        at: regions.length > 1 ? { region: regions[r] } : undefined,
      },
    );
  return { model, numbers: presence.map((occupied, r) => (occupied.length > 0 ? inRegion(r) : null)) };
}
