// Keys that are allowed where they stand, but that change nothing in this model. Only what the user wrote is judged.
import type { KeyPath } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import type { ModelFile, WrittenStock } from "../file/written.js";
import type { Forms } from "../forms.js";
import { isMap, membersOf } from "../lists.js";
import { type Deviations, hasDensity } from "../model/idioms.js";
import type { Specification } from "../model/model.js";
import { compositionsOf } from "../model/parts.js";
import { hasProcess, livesOf } from "../model/reach.js";
import { blocksOf, gearsOf } from "../model/sexes.js";
import { type Fleet, hasCatchIn, type Index, type SelectivityBlock, type Source } from "../model/sources.js";
import type { Stock } from "../model/stock.js";
import { deviationsIn, effectsOf } from "../model/traverse.js";

/** By key, why it changes nothing, perhaps with a better remedy than to remove it; or nothing, if it does act. */
export type Reasons = Readonly<Record<string, string | readonly [why: string, remedy: string] | false | undefined>>;

export function warnOfEach(reader: Reader, path: KeyPath, written: unknown, reasons: Reasons): void {
  for (const [key, reason] of Object.entries(reasons)) {
    if (!reason || !isMap(written) || !Object.hasOwn(written, key) || (written[key] ?? null) === null) continue;
    const [why, remedy] = typeof reason === "string" ? [reason, "Remove it."] : reason;
    reader.warn([...path, key], `changes nothing, since ${why}. ${remedy}`, { name: "unused-key" });
  }
}

function checkSource(
  reader: Reader,
  written: ModelFile,
  source: Fleet | Index,
  model: Specification,
  forms: Forms,
): void {
  const group = "covered" in source ? "indices" : "fleets";
  const own = written[group]?.[source.name];
  const isWeighed = "covered" in source ? source.inBiomass || source.ageComposition?.inBiomass : true;
  const met = livesOf(model).filter(({ range }) => range.includes(source.region));
  const isByLength = model.selectivity.some(
    ({ name, form }) => blocksOf(source).flat().includes(name) && forms.selectivity[form].over === "length",
  );
  const readsLengths = isByLength || compositionsOf(source).some(({ kind }) => kind !== "ageComposition");
  const readsSizes = ({ observedWeight }: Source): boolean =>
    gearsOf(source).some(({ weight }) => !weight) &&
    (isWeighed || observedWeight.length > 0) &&
    met.some((stock) => stock.weight.model !== "table");
  const hasGap = (fleet: Fleet): boolean =>
    fleet.fishingMortality.elements.some(({ variable }, y) => variable && !hasCatchIn(fleet, model.years[0] + y));
  warnOfEach(reader, [group, source.name], own, {
    weight: !isWeighed && [
      "the index counts numbers",
      "If it is of biomass, add units: biomass. If not, remove the weights.",
    ],
    sizeTime: !readsLengths && !readsSizes(source) && "it uses no modelled lengths or weights",
    lastYearF: !("covered" in source) && !hasGap(source) && "every year has a catch",
  });
  warnOfEach(reader, [group, source.name, "male"], own?.male, { weight: !isWeighed && "the index counts numbers" });
  const unobserved = source.discards?.totals.length === 0 && 'there are no "data" of discards';
  warnOfEach(reader, [group, source.name, "discards"], written.fleets?.[source.name]?.discards, {
    units: unobserved,
    sdScale: unobserved,
  });
}

function checkStock(
  reader: Reader,
  written: ModelFile,
  { name, growth, recruitment, survival, home, movement, male }: Stock,
  { stocks, advice }: Specification,
): void {
  const check = (key: keyof WrittenStock, reasons: Reasons): void =>
    warnOfEach(reader, ["stocks", name, key], written.stocks?.[name]?.[key], reasons);
  const startsUnfished = stocks.every(
    ({ initialNumbers }) =>
      initialNumbers.model !== "equilibrium" || initialNumbers.fishingMortality.elements[0].value === 0,
  );
  check("initialNumbers", { fullAge: startsUnfished && "no stock starts from a fished equilibrium" });
  check("recruitment", {
    value:
      recruitment.model === "random" && !hasDensity(recruitment.deviations) && "the deviations are known or in blocks",
  });
  const { coupled, deviations: field } = survival[home] ?? {};
  const isIndependent = field?.year === "iid" && field.across?.axis === "iid" && field.treatment === "integrated";
  const fareAlike = [...advice.projections, ...advice.catchOptions].every(
    (scenario) => scenario.survival === (scenario.recruitment === "reference" ? "continue" : scenario.recruitment),
  );
  check("survival", {
    coupled: coupled &&
      isIndependent &&
      fareAlike && ["the deviations are independent", "To correlate the recruits with the older ages, write age: ar1."],
  });
  for (const move of movement?.moves ?? []) {
    const isOnlyWay = (t: number): boolean =>
      movement?.moves.every((other) => other === move || other.from !== move.from || !other.seasons.includes(t)) ??
      false;
    const isForced = move.seasons.every((t) => movement?.seasons[t]?.includes(move.from) && isOnlyWay(t));
    const reason = isForced && '"mustLeave" sends every fish this way';
    const own = written.stocks?.[name]?.movement?.moves?.[move.name];
    // The manual gives such a move the share ½, as a placeholder. Any other was probably meant to count.
    const hasOwnShare = move.parameter.elements.some(({ value, variable }) => !variable && value !== 0.5);
    warnOfEach(reader, ["stocks", name, "movement", "moves", move.name], own, {
      deviations: reason,
      effects: reason,
      value: reason &&
        hasOwnShare && [reason, 'Write 0.5 as a placeholder; or, if some fish stay, remove "mustLeave".'],
    });
  }
  const [isHeld, maleIsHeld] = [growth, male?.growth].map((each) => each?.model === "curve" && !each.shrinking);
  const [varies, maleVaries] = [growth, male?.growth].map(
    (each) => each?.model === "curve" && hasProcess(each.parameters.asymptoticLength),
  );
  const ofMales = written.stocks?.[name]?.male?.growth;
  const reachesMales = maleIsHeld && maleVaries && ofMales?.shrinking === undefined;
  const steady = "L∞ is the same in every year";
  check("growth", { shrinking: isHeld && !varies && !reachesMales && steady });
  warnOfEach(reader, ["stocks", name, "male", "growth"], ofMales, { shrinking: maleIsHeld && !maleVaries && steady });
}

/** A block of deviations acts only in the years in which its selectivity is in use. */
function checkBlocks(
  reader: Reader,
  { name, deviations }: SelectivityBlock,
  { fleets, indices, years }: Specification,
): void {
  const isUsedIn = (year: number): boolean =>
    [...fleets, ...indices].flatMap(blocksOf).some((blocks) => blocks[year - years[0]] === name);
  deviations?.blocks?.forEach((block, b) => {
    if (!membersOf(block.years).some(isUsedIn))
      reader.warn(
        ["selectivity", name, "deviations", "blocks", b],
        `covers only years in which no fleet or index uses ${name}. Correct its years, or remove it.`,
        { name: "unused-key" },
      );
  });
}

function checkDeviations(reader: Reader, written: ModelFile, { name, across, columns, blocks }: Deviations): void {
  const path = name.split(".");
  const own = path.reduce((node: unknown, key) => (isMap(node) ? node[key] : undefined), written);
  const writtenBlocks = isMap(own) && Array.isArray(own.blocks) ? own.blocks : [];
  blocks?.forEach(({ estimated }, b) => {
    if (!estimated && isMap(writtenBlocks[b]) && writtenBlocks[b].value === undefined)
      reader.warn(
        [...path, "blocks", b],
        'is not estimated and has no "value", so it is 0, like the years in no block. Give it a value, or remove it.',
        { name: "unused-key" },
      );
  });
  if (across?.axis === "ar1" && columns.length === 1 && isMap(own) && !own.cohort) {
    const reason = [`only one ${across.name} deviates`, "Write iid, or name more of them."] as const;
    warnOfEach(reader, path, own, { age: reason, parameter: reason });
    warnOfEach(reader, [...path, "rho"], own.rho, { age: reason[0], parameter: reason[0] });
  }
}

export function warnOfIdleKeys(reader: Reader, written: ModelFile, model: Specification, forms: Forms): void {
  const { stocks, fleets, indices, seasons } = model;
  const isSeasonal =
    model.tags ||
    stocks.some(({ movement }) => movement) ||
    fleets.some((fleet) => fleet.seasons.length < seasons.length);
  warnOfEach(reader, [], written, {
    seasons: seasons.length > 1 &&
      !isSeasonal && ["every fleet fishes all year, and no fish move", 'Give a fleet its "seasons", or remove them.'],
  });
  const fields = deviationsIn(stocks.map(({ recruitment, survival }) => [recruitment, survival])).filter(hasDensity);
  const isAdjusted = ({ name }: Deviations): boolean =>
    stocks.some(
      ({ recruitment }) =>
        recruitment.model === "random" && recruitment.biasAdjustment && recruitment.deviations.name === name,
    );
  const hasExponentPrior = livesOf(model).some(({ naturalMortality }) =>
    naturalMortality.some((rate) => rate?.byWeight?.exponent.elements[0].prior),
  );
  warnOfEach(reader, ["biasCorrection"], written.biasCorrection, {
    process:
      model.biasCorrection.process &&
      !hasExponentPrior &&
      fields.every(isAdjusted) &&
      (fields.length === 0
        ? "neither recruitment nor survival has random deviations"
        : "biasAdjustment takes its place"),
    referencePoints:
      model.biasCorrection.referencePoints &&
      !deviationsIn(stocks.map(({ survival }) => survival)).some(hasDensity) &&
      "no stock has random survival",
  });
  const blocks = Object.keys(written.selectivity ?? {}).filter(
    (name) => !model.selectivity.some((block) => block.name === name),
  );
  for (const name of blocks)
    warnOfEach(reader, ["selectivity"], written.selectivity, {
      [name]: ["no fleet or index uses it", 'Name it under the "selectivity" of one, or remove it.'],
    });
  const effects = effectsOf(model);
  for (const { name, process } of model.covariates)
    warnOfEach(reader, ["covariates"], written.covariates, {
      [name]: process.kind === "known" &&
        !effects.some(({ covariate }) => covariate === name) && [
          "no effect uses it",
          'Name it under "effects", or remove it.',
        ],
    });
  for (const block of model.selectivity) checkBlocks(reader, block, model);
  for (const stock of stocks) checkStock(reader, written, stock, model);
  for (const source of [...fleets, ...indices]) checkSource(reader, written, source, model, forms);
  const all = deviationsIn([stocks, model.selectivity, fleets, indices, model.tags]);
  for (const deviations of new Map(all.map((each) => [each.name, each])).values())
    checkDeviations(reader, written, deviations);
}
