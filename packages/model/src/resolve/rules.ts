// How hard a projection or a catch option fishes in each year.
import type { KeyPath } from "@wham-ts/formats";
import type { RuleKeys, WrittenCatchOptions, WrittenRule, WrittenScenario } from "../file/written.js";
import { RULE_KEYS, SCENARIO } from "../keys/advice.js";
import { total } from "../lists.js";
import type { FishingRule, ReferencePointSettings, RiskRule } from "../model/advice.js";
import type { Population } from "../model/model.js";
import { hasEquilibrium } from "../model/reach.js";
import { hasCatchIn } from "../model/sources.js";
import type { Frame } from "./frame.js";

type Named = readonly { readonly name: string }[];

/** A model, with the reference points that its rules may use. */
export type Advised = Population & Pick<ReferencePointSettings, "given">;

export const namesOf = (items: Named): string[] => items.map(({ name }) => name);

/** A number for every one of the items, in their order. */
export function numberOfEach(
  { reader }: Frame,
  path: KeyPath,
  written: Readonly<Record<string, number>>,
  items: Named,
  what: string,
): number[] {
  const known = Object.keys(written).every(
    (name) => reader.find([...path, name], name, namesOf(items), `a ${what}`) >= 0,
  );
  const missing = namesOf(items).filter((name) => !Object.hasOwn(written, name));
  if (known && missing.length > 0)
    reader.fault(path, `leaves out ${missing.join(", ")}. Name every ${what}, with 0 if need be.`);
  return items.map(({ name }) => written[name] ?? 0);
}

/** The same, scaled to add up to 1. */
export function sharesOf(
  frame: Frame,
  path: KeyPath,
  written: Readonly<Record<string, number>>,
  items: Named,
  what: string,
): number[] {
  const amounts = numberOfEach(frame, path, written, items, what);
  if (!(total(amounts) > 0)) frame.reader.fault(path, "are all 0. Make at least one positive.");
  return amounts.map((amount) => amount / total(amounts));
}

const KINDS = ["spr", "msy", "f", "fbar", "catch", "pStar", "rebuildBy"] as const;
/** A rebuilding plan is simulated year by year, so it cannot be without end. */
const LONGEST_PLAN = 200;

/** After this fraction of the year, SSB is well below the mature biomass on 1 January. */
const LATE_SPAWNING = 0.3;

function needMsy(frame: Frame, model: Population, path: KeyPath): void {
  if (!hasEquilibrium(model, frame.forms))
    frame.reader.fault(path, "is msy, which needs a stock–recruit curve for every stock. Use spr, or choose a curve.");
}

/** `year` is the first that the rule is for. */
function resolveRiskRule(frame: Frame, model: Advised, path: KeyPath, written: RuleKeys, year: number): RiskRule {
  const { reader } = frame;
  const { pStar, rebuildBy: by = year, cv, chance = RULE_KEYS.keys.chance.default } = written;
  const { ssbTarget, fbarTarget, fbarLimit } = model.given ?? {};
  const { of = pStar === undefined && ssbTarget ? "given" : "spr" } = written;
  if (of === "msy") needMsy(frame, model, [...path, "of"]);
  if (of === "given" && !(pStar === undefined ? ssbTarget : (fbarLimit ?? fbarTarget)))
    reader.fault(
      [...path, "of"],
      `is given, which needs referencePoints.given.${pStar === undefined ? "ssbTarget" : "fbarLimit or fbarTarget"}. Add it, or use spr.`,
    );
  if (pStar !== undefined) return { kind: "pStar", chance: pStar, of, ...(cv && { cv }) };
  if (by <= year || by > year + LONGEST_PLAN)
    reader.fault(
      [...path, "rebuildBy"],
      `is ${by}, but must be a year from ${year + 1} to ${year + LONGEST_PLAN}, since the plan begins in ${year}.`,
    );
  return { kind: "rebuild", by, chance, of };
}

function resolveRule(frame: Frame, model: Advised, path: KeyPath, written: WrittenRule, year: number): FishingRule {
  const { reader } = frame;
  if (written === "ices" && !(model.given?.fbarTarget && model.given.ssbTrigger))
    reader.fault(
      path,
      "asks for ICES's rule, which needs fbarTarget and ssbTrigger. Give them, and any ssbLimit, under referencePoints.given.",
    );
  const latest = Math.max(...model.stocks.map(({ spawningTime }) => spawningTime[spawningTime.length - 1] ?? 0));
  if (written === "ices" && latest > LATE_SPAWNING && !reader.warnings.some(({ name }) => name === "late-spawning"))
    reader.warn(
      path,
      `compares ssbTrigger with the mature biomass on 1 January. This stock spawns at ${latest} of the year, when its SSB is well below that, so the rule cuts F later than its reported SSB would suggest. Raise ssbTrigger to match, or set the Fbar yourself.`,
      { name: "late-spawning" },
    );
  if (written === "last" || written === "average" || written === "continue" || written === "ices")
    return { kind: written };
  const rule: RuleKeys = typeof written === "string" ? { [written]: 1 } : written;
  const [kind = "f", ...others] = KINDS.filter((key) => rule[key] !== undefined);
  if (
    others.length > 0 ||
    (rule[kind] === undefined && !reader.spoiled.some((each) => each.slice(0, -1).join() === path.join()))
  )
    reader.fault(path, "needs exactly one of spr, msy, f, fbar, catch, pStar and rebuildBy.");
  else checkRiskKeys(frame, path, rule);
  if (rule.shares && typeof rule.catch !== "number")
    reader.fault(
      [...path, "shares"],
      "need one total catch to split among the fleets. Give it beside them, as in catch: 1000.",
    );
  if (kind === "msy") needMsy(frame, model, path);
  if (kind === "pStar" || kind === "rebuildBy") return resolveRiskRule(frame, model, path, rule, year);
  if (kind === "spr" || kind === "msy") return { kind, share: rule[kind] ?? 1 };
  if (kind === "fbar") return { kind, value: rule.fbar ?? 0 };
  const value = rule[kind] ?? 0;
  if (typeof value !== "number")
    return { kind, value: numberOfEach(frame, [...path, kind], value, model.fleets, "fleet") };
  return {
    kind,
    value: rule.shares
      ? sharesOf(frame, [...path, "shares"], rule.shares, model.fleets, "fleet").map((share) => share * value)
      : value,
  };
}

function checkLastF(
  { reader }: Frame,
  { fleets, years }: Population,
  path: KeyPath,
  rules: readonly FishingRule[],
): void {
  const walking = fleets.filter(({ walk }) => walk);
  if (walking.length === 0 && rules.every(({ kind }) => kind === "continue"))
    reader.warn(path, "is continue, but no fleet's F is a random walk at age, so it is the same as last. Write last.", {
      name: "unused-key",
    });
  if (!rules.some(({ kind }) => kind === "last" || kind === "continue")) return;
  for (const fleet of walking)
    if (fleet.fishingMortality.elements[years[1] - years[0]].value > 0 && !hasCatchIn(fleet, years[1]))
      reader.warn(
        path,
        `takes the F of ${years[1]}, when ${fleet.name} has no catch, so that F rests on the indices and the walk alone. Give that year's catch, or use average or { fbar: … }.`,
        { name: "last-f-without-catch" },
      );
}

function checkRiskKeys({ reader }: Frame, path: KeyPath, written: RuleKeys | WrittenCatchOptions): void {
  const needs = { of: ["pStar", "rebuildBy"], cv: ["pStar"], chance: ["rebuildBy"] } as const;
  for (const [key, rules] of Object.entries(needs))
    if (key in written && !rules.some((rule) => rule in written || reader.isSpoiled([...path, rule])))
      reader.fault([...path, key], `is only for ${rules.join(" and ")}. Remove it.`);
}

/** One rule for each year from the first after the model's. A rebuilding plan must last until its year, and may go on beyond. */
function resolveList(frame: Frame, model: Advised, path: KeyPath, written: readonly WrittenRule[]): FishingRule[] {
  const texts = written.map((rule) => JSON.stringify(rule));
  const yearOf = (k: number): number => model.years[1] + 1 + k;
  return written.map((each, k) => {
    const first = texts.indexOf(texts[k]);
    const rule = resolveRule(frame, model, [...path, k], each, yearOf(first));
    const cut =
      rule.kind === "rebuild" && k === first
        ? texts.findIndex((text, j) => j > k && yearOf(j) <= rule.by && text !== texts[k])
        : -1;
    if (cut >= 0)
      frame.reader.fault(
        [...path, cut],
        `is the rule for ${yearOf(cut)}, while the rebuilding plan above it is still running. End the list with the plan, or repeat the plan until its year.`,
      );
    return rule;
  });
}

/** A list that ends in a rebuilding plan goes on with it until its year. */
function toEndOfPlan({ years }: Population, rules: readonly FishingRule[]): FishingRule[] {
  const last = rules.at(-1);
  const left = last?.kind === "rebuild" ? Math.min(LONGEST_PLAN, last.by - years[1] - rules.length) : 0;
  return [...rules, ...new Array<FishingRule>(Math.max(0, left)).fill(last as FishingRule)];
}

/** `path` is the scenario's. */
export function resolveFishingRules(
  frame: Frame,
  model: Advised,
  path: KeyPath,
  written: WrittenScenario,
): FishingRule[] {
  const here = [...path, "fishing"];
  const { fishing = SCENARIO.keys.fishing.default } = written;
  const given = Array.isArray(fishing) ? resolveList(frame, model, here, fishing) : undefined;
  const listed = given && written.years !== given.length ? toEndOfPlan(model, given) : given;
  const rule = Array.isArray(fishing) ? undefined : resolveRule(frame, model, here, fishing, model.years[1] + 1);
  const planned =
    rule?.kind === "rebuild" ? Math.max(1, Math.min(LONGEST_PLAN + 1, rule.by - model.years[1])) : undefined;
  const { years = listed?.length ?? planned ?? SCENARIO.keys.years.default } = written;
  if (listed && (listed.length !== years || years === 0))
    frame.reader.fault(
      here,
      `has ${listed.length} rules, but needs one for each of the ${years || "projected"} years.`,
    );
  const rules = listed ?? new Array<FishingRule>(years).fill(rule as FishingRule);
  checkLastF(frame, model, here, rules);
  return rules;
}

const USUAL_OPTIONS = [
  { kind: "f", value: 0 },
  ...[0.25, 0.5, 0.75, 1, 1.25, 1.5].map((value) => ({ kind: "spr", value })),
];

/** Each option's name, with its rules: those of any interim years, its own, and then the same F again. */
export function resolveOptionRules(
  frame: Frame,
  model: Advised,
  written: WrittenCatchOptions,
): { name: string; fishing: FishingRule[] }[] {
  const path = ["catchOptions"];
  const { interim: before = [], ices, of, cv, chance } = written;
  const here = [...path, "interim"];
  const interim = Array.isArray(before)
    ? resolveList(frame, model, here, before)
    : [resolveRule(frame, model, here, before, model.years[1] + 1)];
  if (interim.some(({ kind }) => kind === "rebuild"))
    frame.reader.fault(
      here,
      "cannot be a rebuilding plan, since the options would break it off. Give the F or the catch of those years.",
    );
  if (interim.length > 0) checkLastF(frame, model, here, interim);
  checkRiskKeys(frame, path, written);
  const listed = KINDS.flatMap((kind) => (written[kind] ?? []).map((value) => ({ kind, value })));
  const year = model.years[1] + 1 + interim.length;
  const options = (listed.length === 0 && !ices ? USUAL_OPTIONS : listed).map(({ kind, value }) => ({
    name: `${kind} ${value}`,
    rule:
      kind === "pStar" || kind === "rebuildBy"
        ? resolveRiskRule(frame, model, path, { [kind]: value, of, cv, chance }, year)
        : resolveRule(frame, model, [...path, kind], { [kind]: value }, year),
  }));
  if (ices) options.unshift({ name: "ices", rule: resolveRule(frame, model, [...path, "ices"], "ices", year) });
  return options.map(({ name, rule }) => ({ name, fishing: [...interim, rule, { kind: "previous" }] }));
}
