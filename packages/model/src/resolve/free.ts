// Parameters of shared recruitment, sexes, discards and tags that the data could hardly tell from others.
import type { KeyPath } from "@wham-ts/formats";
import { keyOf } from "@wham-ts/laplace";
import type { Parameter } from "../model/idioms.js";
import type { Population } from "../model/model.js";
import { compositionsOf } from "../model/parts.js";
import { gearsOf } from "../model/sexes.js";
import { pathOf, type Source } from "../model/sources.js";
import type { Stock } from "../model/stock.js";
import type { TagProgram } from "../model/tags.js";
import { parametersIn, parametersOf } from "../model/traverse.js";
import type { Frame } from "./frame.js";

interface Judge {
  readonly frame: Frame;
  readonly model: Population;
  /** Whether each of some parameters is estimated without a prior, and shared with none but these. */
  areFree(...group: (Parameter | undefined)[]): boolean;
  warn(path: KeyPath, message: string, name?: string): undefined;
}

const isJoint = (source: Source): boolean =>
  compositionsOf(source).some(({ data }) => data.observations.some(({ sex }) => sex === "joint"));
const sourcesOf = ({ fleets, indices }: Population): Source[] => [...fleets, ...indices];

function judgeShares({ frame, model, areFree, warn }: Judge, { name, recruitShares }: Stock): undefined {
  const path = ["stocks", name, "recruitment", "shares"];
  const shares = (recruitShares ?? []).flatMap((share, r) => (share ? [{ ...share, r }] : []));
  if (shares.length === 0) return;
  if (areFree(...shares.map(({ parameter }) => parameter)))
    return frame.reader.fault(
      path,
      `are all estimated, but only their ratios matter. Make one known, as in ${frame.regions[shares[0].r]}: 1.`,
    );
  if (shares.length === 1)
    return warn(
      path,
      "change nothing, since they name only the home. Add another region, or remove them.",
      "unused-key",
    );
  if (shares.length === 2 && shares.every(({ deviations }) => areFree(deviations?.sd)))
    warn(
      path,
      "both have deviations with an sd of their own, but only the sum of the two variances can be estimated. Keep the deviations of one.",
    );
  for (const { parameter, r } of shares) {
    const isSampled = sourcesOf(model).some(
      (source) => source.region === r && (source.numbersAtAge ?? compositionsOf(source).length > 0),
    );
    if (areFree(parameter) && !isSampled)
      warn(
        [...path, frame.regions[r]],
        "is estimated, but the region has no ages or lengths, so it is confounded with movement and catchability. Make it known, or give it a prior.",
      );
  }
}

function judgeSexes({ model, areFree, warn }: Judge): void {
  const remedy = "Give a year's females and males as joint rows, or make it known.";
  for (const { name, femaleShare, range } of model.stocks.filter((stock) => areFree(stock.femaleShare?.parameter))) {
    const joint = sourcesOf(model).filter((source) => range.includes(source.region) && isJoint(source));
    const path = ["stocks", name, "recruitment", "femaleShare"];
    if (joint.length === 0) warn(path, `is estimated, but no data show the sex ratio. ${remedy}`);
    else if (areFree(femaleShare?.parameter, ...joint.map(({ male }) => male?.selectivityScale)))
      warn(
        path,
        'is estimated along with "selectivityScale" in every source with joint rows, so only their products are well informed. Make one of them known.',
      );
  }
  for (const source of sourcesOf(model))
    if (areFree(source.male?.selectivityScale) && !isJoint(source))
      warn(
        [...pathOf(source), "male", "selectivityScale"],
        `is estimated, but the source's data do not show the sex ratio. ${remedy}`,
      );
}

function judgeDiscards({ frame, model, areFree, warn }: Judge): void {
  for (const { name, form, parameter } of model.selectivity) {
    const users = model.fleets.filter((fleet) => gearsOf(fleet).some(({ retention }) => retention?.includes(name)));
    if (users.length === 0) continue;
    const maximum = parameter.elements[parameter.names?.indexOf("maximum") ?? -1];
    if (areFree(parameter) && !users.flatMap(compositionsOf).some(({ part }) => part !== "landings"))
      warn(
        ["selectivity", name],
        "is an estimated retention, but no discarded or unsorted compositions show it, and landings show only its product with selectivity. Add such data, or make it known.",
      );
    if (
      maximum &&
      areFree({ ...parameter, elements: [maximum] }) &&
      !users.some(({ discards }) => discards?.totals.length)
    )
      warn(
        ["selectivity", name],
        'has an estimated maximum, but there are no "discards.data", so it cannot be told from F. Add them, or leave maximum out of "estimate".',
      );
    for (const fleet of frame.forms.selectivity[form].over === "length" ? users : [])
      if (gearsOf(fleet).some((gear) => gear.retention?.includes(name) && !gear.discardWeight && !gear.weighsSelected))
        warn(
          [...pathOf(fleet), "retention"],
          'is by length, but the discards get the mean weight of their age, though they are its smaller fish. Give "discards.weight", or weight: { model: selected }.',
          "discard-weight",
        );
  }
  for (const fleet of model.fleets)
    if (areFree(fleet.discards?.mortality.parameter))
      warn(
        [...pathOf(fleet), "discards", "mortality"],
        "is estimated, but the data hardly inform it. Give a known value from a survival study, or a prior.",
      );
}

function judgeTags(
  { model, areFree, warn }: Judge,
  { name, likelihood, reporting, initialMortality, shedding }: TagProgram,
): void {
  const rates = reporting.flatMap((rate) => (rate && rate.parameter.elements[0].value > 0 ? [rate.parameter] : []));
  const at = (key: string): KeyPath => ["tags", name, key];
  if (likelihood === "conditional-multinomial") {
    const why = "but under conditional-multinomial, which asks only where the tags were found";
    if (areFree(initialMortality)) warn(at("initialMortality"), `is estimated, ${why}, it cancels. Make it known.`);
    if (areFree(shedding)) warn(at("shedding"), `is estimated, ${why}, it nearly cancels. Make it known.`);
    if (rates.length > 0 && areFree(...rates))
      warn(at("reporting"), `is estimated for every fleet, ${why}, only the ratios matter. Make one rate known.`);
    return;
  }
  if (areFree(initialMortality, ...rates))
    warn(
      at("initialMortality"),
      "is estimated along with every reporting rate, so only their products can be estimated. Make one of them known.",
    );
  const mortality = parametersIn(
    model.stocks.map(({ naturalMortality }) => naturalMortality.map((rate) => rate?.parameter)),
  );
  const hasFreeM = mortality.some(
    ({ path, elements }) => !path.endsWith(".maleOffset") && elements.some(({ variable, prior }) => variable && !prior),
  );
  if (areFree(shedding) && hasFreeM)
    warn(
      at("shedding"),
      "is estimated along with M, but the tags show only their sum. Make it known, from double tagging if there was any, or give it a prior.",
    );
}

/** Warns of each such parameter. It is a fault only if every share of the recruits is estimated. */
export function judgeFreeParameters(frame: Frame, model: Population): void {
  if (
    !model.sexes &&
    !model.tags &&
    !model.stocks.some(({ recruitShares }) => recruitShares) &&
    !model.fleets.some(({ discards }) => discards)
  )
    return;
  const all = parametersOf(model);
  const keysIn = ({ elements }: Parameter): string[] =>
    elements.flatMap(({ variable, prior }) => (variable && !prior ? [keyOf(variable)] : []));
  const judge: Judge = {
    frame,
    model,
    areFree(...group) {
      const others = new Set(all.filter(({ path }) => !group.some((each) => each?.path === path)).flatMap(keysIn));
      return group.every((each) => each && keysIn(each).some((key) => !others.has(key)));
    },
    warn: (path, message, name = "confounded") => void frame.reader.warn(path, message, { name }),
  };
  for (const stock of model.stocks) judgeShares(judge, stock);
  judgeSexes(judge);
  judgeDiscards(judge);
  for (const program of model.tags ?? []) judgeTags(judge, program);
}
