// Where a stock's recruits settle, and where it spawns.
import type { KeyPath } from "@wham-ts/formats";
import type { WrittenStock } from "../file/written.js";
import { isMap } from "../lists.js";
import type { Stock } from "../model/stock.js";
import type { Frame } from "./frame.js";
import { BY_YEAR, resolveVarying } from "./varying.js";

/** `path` is the stock's. */
export function resolveShares(
  frame: Frame,
  path: KeyPath,
  { recruitment }: WrittenStock,
  home: number,
): Stock["recruitShares"] {
  const { reader, regions } = frame;
  const written = isMap(recruitment) ? recruitment.shares : undefined;
  if (!written) return undefined;
  const here = [...path, "recruitment", "shares"];
  const areKnown = Object.keys(written).every((name) => reader.find([...here, name], name, regions, "a region") >= 0);
  if (areKnown && !Object.hasOwn(written, regions[home]))
    reader.fault(
      here,
      `leave out the stock's home, ${regions[home]}. Add it, as in ${regions[home]}: 1, or give the stock another "region".`,
    );
  return regions.map((name, r) =>
    Object.hasOwn(written, name) || r === home
      ? resolveVarying(frame, [...here, name], written[name] ?? 1, {
          link: "log",
          start: 1,
          deviations: { axes: BY_YEAR, sd: 1 },
        })
      : null,
  );
}

/** The regions in which recruits settle. */
export const nurseriesOf = ({ recruitShares, home }: Pick<Stock, "recruitShares" | "home">): number[] =>
  recruitShares ? [...recruitShares.keys()].filter((r) => recruitShares[r]) : [home];

export function resolveSpawningRegions(
  { reader, regions }: Frame,
  path: KeyPath,
  written: WrittenStock["spawningRegions"],
  stock: Pick<Stock, "recruitShares" | "home" | "range">,
): Stock["spawningRegions"] {
  const before = reader.faults.length;
  const chosen = written ? reader.findAll(path, written, regions, "a region") : nurseriesOf(stock);
  const beyond = chosen.find((r) => !stock.range.includes(r));
  if (beyond !== undefined && reader.faults.length === before && !reader.isSpoiled([...path.slice(0, -1), "movement"]))
    reader.fault(
      path,
      `name ${regions[beyond]}, which the stock cannot reach. Give it a move there, or leave that region out.`,
    );
  return chosen.length === 1 && chosen[0] === stock.home ? undefined : chosen;
}
