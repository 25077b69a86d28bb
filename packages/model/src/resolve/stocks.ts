import type { WrittenStock } from "../file/written.js";
import { BEFORE_SPAWNING, STOCK } from "../keys/stocks.js";
import { total } from "../lists.js";
import type { Stock } from "../model/stock.js";
import { type Frame, regionOf } from "./frame.js";
import { checkGeography, rangeOfStock, resolvePresence } from "./geography.js";
import { resolveInitialNumbers } from "./initial-numbers.js";
import { resolveNaturalMortality } from "./mortality.js";
import { resolveMovement } from "./movement.js";
import { resolveRecruitment } from "./recruitment.js";
import { resolveSexes } from "./sexes.js";
import { nurseriesOf, resolveShares, resolveSpawningRegions } from "./shares.js";
import { resolveGrowth, resolveMaturity, resolveWeight } from "./sizes.js";
import { checkCoupledPenalty, resolveSurvival } from "./survival.js";
import { PROPORTION, resolveTable, resolveTime } from "./tables.js";

function resolveBeforeSpawning(frame: Frame, path: string[], written: WrittenStock): Stock["beforeSpawning"] {
  if (written.spawningTime !== undefined)
    frame.reader.fault(path, 'takes the place of "spawningTime". Keep one of the two.');
  if (frame.seasons.length > 1 || written.movement)
    frame.reader.fault(path, 'needs one season and a stock that does not move. Use "spawningTime".');
  const share = (key: "fishing" | "naturalMortality") =>
    resolveTable(frame, [...path, key], written.beforeSpawning?.[key] ?? BEFORE_SPAWNING.keys[key].default, PROPORTION);
  return { fishing: share("fishing"), naturalMortality: share("naturalMortality") };
}

export function resolveStock(frame: Frame, name: string, written: WrittenStock): Stock {
  const at = (key: keyof WrittenStock): string[] => ["stocks", name, key];
  const home = regionOf(frame, at("region"), written.region ?? (frame.regions.includes(name) ? name : undefined));
  const recruitShares = resolveShares(frame, ["stocks", name], written, home);
  const presence = resolvePresence(frame, at("presence"), written.presence, nurseriesOf({ recruitShares, home }));
  const movement = written.movement && resolveMovement(frame, at("movement"), written.movement);
  const range = rangeOfStock(frame, presence, movement);
  const spawningRegions = resolveSpawningRegions(frame, at("spawningRegions"), written.spawningRegions, {
    recruitShares,
    home,
    range,
  });
  const beforeSpawning = written.beforeSpawning && resolveBeforeSpawning(frame, at("beforeSpawning"), written);
  // M acts evenly through the year, so its share says when modelled sizes are taken.
  const implied = beforeSpawning?.naturalMortality.map((row) => total(row) / row.length);
  const stock: Stock = {
    name,
    home,
    presence,
    range,
    spawningTime: resolveTime(
      frame,
      at("spawningTime"),
      written.spawningTime ?? implied ?? STOCK.keys.spawningTime.default,
    ),
    ...(beforeSpawning && { beforeSpawning }),
    maturity: resolveMaturity(frame, at("maturity"), written),
    growth: written.growth && resolveGrowth(frame, at("growth"), written.growth),
    weight: resolveWeight(frame, at("weight"), written),
    initialNumbers: resolveInitialNumbers(frame, at("initialNumbers"), written.initialNumbers, presence),
    recruitment: resolveRecruitment(frame, at("recruitment"), written),
    survival: resolveSurvival(frame, at("survival"), written.survival, presence),
    naturalMortality: resolveNaturalMortality(frame, at("naturalMortality"), written.naturalMortality, range),
    movement,
    ...(recruitShares && { recruitShares }),
    ...(spawningRegions && { spawningRegions }),
  };
  checkCoupledPenalty(frame, at("recruitment"), stock);
  checkGeography(frame, ["stocks", name], stock);
  return { ...stock, ...resolveSexes(frame, ["stocks", name], written, stock) };
}
