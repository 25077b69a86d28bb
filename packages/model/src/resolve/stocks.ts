import type { WrittenStock } from "../file/written.js";
import { STOCK } from "../keys/stocks.js";
import type { Stock } from "../model/stock.js";
import { type Frame, regionOf } from "./frame.js";
import { checkGeography, rangeOfStock, resolvePresence } from "./geography.js";
import { resolveNaturalMortality } from "./mortality.js";
import { resolveMovement } from "./movement.js";
import { checkCoupledPenalty, resolveInitialNumbers, resolveRecruitment, resolveSurvival } from "./numbers.js";
import { resolveGrowth, resolveMaturity, resolveWeight } from "./sizes.js";
import { resolveTime } from "./tables.js";

export function resolveStock(frame: Frame, name: string, written: WrittenStock): Stock {
  const at = (key: keyof WrittenStock): string[] => ["stocks", name, key];
  const home = regionOf(frame, at("region"), written.region ?? (frame.regions.includes(name) ? name : undefined));
  const presence = resolvePresence(frame, at("presence"), written.presence, home);
  const movement = written.movement && resolveMovement(frame, at("movement"), written.movement);
  const range = rangeOfStock(frame, presence, movement);
  const stock: Stock = {
    name,
    home,
    presence,
    range,
    spawningTime: resolveTime(frame, at("spawningTime"), written.spawningTime ?? STOCK.keys.spawningTime.default),
    maturity: resolveMaturity(frame, at("maturity"), written),
    growth: written.growth && resolveGrowth(frame, at("growth"), written.growth),
    weight: resolveWeight(frame, at("weight"), written),
    initialNumbers: resolveInitialNumbers(frame, at("initialNumbers"), written.initialNumbers, presence),
    recruitment: resolveRecruitment(frame, at("recruitment"), written),
    survival: resolveSurvival(frame, at("survival"), written.survival, presence),
    naturalMortality: resolveNaturalMortality(frame, at("naturalMortality"), written.naturalMortality, range),
    movement,
  };
  checkCoupledPenalty(frame, at("recruitment"), stock);
  checkGeography(frame, ["stocks", name], stock);
  return stock;
}
