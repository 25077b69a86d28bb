// What the males of a stock have of their own.
import type { KeyPath } from "@wham-ts/formats";
import type { WrittenStock } from "../file/written.js";
import { declared } from "../keys/shapes.js";
import { RECRUITMENT } from "../keys/stocks.js";
import { isMap } from "../lists.js";
import type { Specification } from "../model/model.js";
import { unitsOf } from "../model/sexes.js";
import type { Life, Stock } from "../model/stock.js";
import { parametersIn } from "../model/traverse.js";
import { type Frame, isForSexes } from "./frame.js";
import { resolveNaturalMortality } from "./mortality.js";
import { resolveGrowth, resolveMaturity, resolveWeight } from "./sizes.js";
import { BY_YEAR, resolveVarying, SHARE } from "./varying.js";

function resolveMales(
  frame: Frame,
  path: KeyPath,
  { growth: theirs, male = {} }: WrittenStock,
  females: Stock,
): Partial<Life> {
  const at = (key: keyof Life): KeyPath => [...path, key];
  const { naturalMortality, growth, weight, maturity } = male;
  if (growth && !theirs)
    frame.reader.fault(at("growth"), 'needs the females to have growth too. Give the stock its own "growth".');
  const written = { ...male, growth: theirs };
  return {
    ...(naturalMortality !== undefined && {
      naturalMortality: resolveNaturalMortality(frame, at("naturalMortality"), naturalMortality, females.range),
    }),
    ...(growth && theirs && { growth: resolveGrowth(frame, at("growth"), growth, females.growth) }),
    ...(weight !== undefined && { weight: resolveWeight(frame, at("weight"), written, females.weight) }),
    ...(maturity !== undefined && { maturity: resolveMaturity(frame, at("maturity"), written, females.maturity) }),
  };
}

/** The keys of a stock that only two sexes have. */
export function resolveSexes(
  frame: Frame,
  path: KeyPath,
  written: WrittenStock,
  females: Stock,
): Pick<Stock, "femaleShare" | "male" | "spawners"> {
  const share = isMap(written.recruitment) ? written.recruitment.femaleShare : undefined;
  const sharePath = [...path, "recruitment", "femaleShare"];
  isForSexes(frame, sharePath, share);
  return {
    ...(frame.sexes && {
      femaleShare: resolveVarying(frame, sharePath, share, {
        link: SHARE,
        ...declared(RECRUITMENT.keys.femaleShare),
        deviations: { axes: BY_YEAR, sd: 1 },
      }),
    }),
    ...(isForSexes(frame, [...path, "male"], written.male) && {
      male: resolveMales(frame, [...path, "male"], written, females),
    }),
    ...(isForSexes(frame, [...path, "spawners"], written.spawners) &&
      written.spawners === "both" && { spawners: "both" }),
  };
}

/** An offset must reach the males: through their stock's biology, or through a block that they meet. */
export function checkOffsets(
  { reader }: Frame,
  model: Pick<Specification, "sexes" | "stocks" | "selectivity" | "fleets" | "indices">,
): void {
  const fault = (path: KeyPath, why: string): void =>
    reader.fault([...path, "maleOffset"], `does nothing, since ${why}. Remove one of the two.`);
  for (const { s, sex, stock: own } of unitsOf(model)) {
    if (sex !== "male") continue;
    const stock = model.stocks[s];
    for (const key of ["naturalMortality", "growth", "weight", "maturity"] as const) {
      const used = parametersIn(own[key]).map(({ path }) => path);
      for (const { path, maleOffset } of parametersIn(stock[key]))
        if (maleOffset && !used.includes(path))
          fault(
            ["stocks", stock.name, ...path.slice(`stocks.${stock.name}.`.length).split(".")],
            `"male.${key}" replaces this parameter`,
          );
    }
  }
  const met = [...model.fleets, ...model.indices].flatMap((source) => [
    source.male?.selectivity ?? [],
    source.male?.retention ?? [],
  ]);
  for (const { name, parameter } of model.selectivity)
    if (parameter.maleOffset && !met.some((blocks) => blocks.includes(name)))
      fault(["selectivity", name], 'males meet only the blocks named under "male"');
}
